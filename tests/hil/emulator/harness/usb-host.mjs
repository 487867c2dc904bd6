// A full-speed USB host with a serial driver. It enumerates in the order that Linux does.
import assert from 'node:assert/strict';
import { guard } from './guards.mjs';
import { NAK, STALLED, UsbDevice } from './usb-device.mjs';
import { MS, US } from './world.mjs';

const [CONTROL_IN, CONTROL_OUT, DATA_IN, DATA_OUT] = [0, 1, 4, 5];
const READ_SIZE = 128; // a read ends with this much, or with a short packet
const busCycles = (bytes) => Math.ceil(((bytes + 13) * 8 * US) / 12);

export class UsbHost {
  onData = () => {};
  address = 0;
  #world;
  #device;
  #data1 = [];
  #toSend = [];
  #read = [];
  #open = false;
  #reading = true;
  #busy = false;

  // Create it before the chip starts.
  constructor(chip) {
    this.#world = chip.world;
    this.#device = new UsbDevice(chip);
    this.#device.onArmed = () => this.#pump();
  }

  get backlog() {
    return this.#toSend.length;
  }

  set reading(reading) {
    this.#reading = reading;
    this.#pump();
  }

  write(bytes) {
    for (let at = 0; at < bytes.length; at += 64) this.#toSend.push(bytes.subarray(at, at + 64));
    this.#pump();
  }

  refusal(slot) {
    return this.#device.refusal(slot);
  }

  #transact(slot, bytes) {
    const data1 = this.#data1[slot];
    this.#data1[slot] = !data1;
    return this.#device.transact(this.address, slot, data1, bytes);
  }

  #isReady(slot) {
    const wanted = slot === DATA_IN ? this.#reading : this.#toSend.length > 0;
    return this.#open && wanted && !this.#device.refusal(slot);
  }

  // Packets follow each other as fast as the bus and the device allow.
  #pump(order = [DATA_IN, DATA_OUT]) {
    const slot = this.#busy ? undefined : order.find((each) => this.#isReady(each));
    if (slot === undefined) return;
    this.#busy = true;
    this.#world.after(busCycles(slot === DATA_OUT ? this.#toSend[0].length : 64), () => {
      this.#busy = false;
      if (this.#isReady(slot) && slot === DATA_OUT) this.#transact(slot, this.#toSend.shift());
      else if (this.#isReady(slot)) this.#receive(this.#transact(slot));
      this.#pump(slot === DATA_IN ? [DATA_OUT, DATA_IN] : undefined);
    });
  }

  #receive(packet) {
    this.#read.push(...packet);
    if (packet.length < 64 || this.#read.length >= READ_SIZE) this.onData(Buffer.from(this.#read.splice(0)));
  }

  *#stage(slot, bytes, what) {
    for (let tries = 0; ; tries++) {
      yield busCycles(8);
      const refusal = this.#device.refusal(slot);
      if (refusal !== NAK) return refusal ?? this.#transact(slot, bytes);
      guard(tries < 400, `no buffer was armed for the ${what} stage of a control transfer`);
    }
  }

  // data is what to write, or how much to read. Returns the bytes read, or STALLED.
  *control(type, request, value, index, data = []) {
    const reads = typeof data === 'number';
    const length = reads ? data : data.length;
    const packet = [type, request, ...[value, index, length].flatMap((word) => [word & 255, word >> 8])];
    yield 100 * US;
    this.#device.setup(this.address, Uint8Array.from(packet));
    this.#data1[CONTROL_IN] = this.#data1[CONTROL_OUT] = true;
    const reply = [];
    for (let more = length > 0; more;) {
      const got = yield* this.#stage(reads ? CONTROL_IN : CONTROL_OUT, reads ? undefined : data, 'data');
      if (got === STALLED) return STALLED;
      if (reads) reply.push(...got);
      more = reads && got.length === 64 && reply.length < length;
    }
    const status = yield* this.#stage(reads ? CONTROL_OUT : CONTROL_IN, reads ? [] : undefined, 'status');
    if (status === STALLED) return STALLED;
    assert(status.length === 0 && reply.length <= length, 'a control transfer is too long');
    return Buffer.from(reply);
  }

  *descriptor(type, index, length) {
    return yield* this.control(0x80, 6, (type << 8) | index, type === 3 && index ? 0x409 : 0, length);
  }

  *clearHalt(endpoint) {
    this.#data1[endpoint & 0x80 ? DATA_IN : DATA_OUT] = false;
    yield* this.control(0x02, 1, 0, endpoint);
    this.#pump();
  }

  *setDtr(on) {
    assert.notEqual(yield* this.control(0x21, 0x22, on ? 3 : 0, 0), STALLED);
  }

  *reset() {
    this.#open = false;
    this.#toSend = [];
    this.address = 0;
    this.#device.busReset();
    yield MS;
  }

  *#sendFrames() {
    for (;;) {
      this.#device.startOfFrame();
      yield MS;
    }
  }

  // Waits for the firmware to enable its controller, and then enumerates it.
  *plugIn() {
    while (!this.#device.isEnabled) yield 100 * US;
    yield 100 * US;
    this.#world.spawn(this.#sendFrames());
    return yield* this.enumerate();
  }

  *enumerate() {
    yield* this.reset();
    yield* this.descriptor(1, 0, 64);
    yield* this.reset();
    yield* this.control(0x00, 5, 23, 0);
    yield 2 * MS;
    this.address = 23;
    const device = yield* this.descriptor(1, 0, 18);
    assert.equal(yield* this.descriptor(6, 0, 10), STALLED, 'a full-speed device has no qualifier');
    const head = yield* this.descriptor(2, 0, 9);
    const configuration = yield* this.descriptor(2, 0, head.readUInt16LE(2));
    const strings = [];
    for (const index of [0, device[15], device[14]]) strings[index] = yield* this.descriptor(3, index, 255);
    yield* this.control(0x00, 9, configuration[5], 0);
    assert.notEqual(yield* this.control(0x21, 0x20, 0, 0, [0x80, 0x25, 0, 0, 0, 0, 8]), STALLED);
    yield* this.setDtr(true);
    this.#data1[DATA_IN] = this.#data1[DATA_OUT] = false;
    this.#open = true;
    this.#pump();
    return { device, configuration, strings };
  }
}
