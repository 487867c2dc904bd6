// Bus hosts at the level of pins, as generators for World.
import assert from 'node:assert/strict';
import { MS, US } from '../harness/world.mjs';

export const BOARD = 'the board'; // as the driver of a wire

export class SpiHost {
  rises = []; // the cycle of each rising clock edge of this frame
  lead; // from CS low to the first clock edge, and likewise at the end
  #wires;
  #world;

  constructor({ wires, world }, mode, hz) {
    [this.#wires, this.#world] = [wires, world];
    this.mode = mode;
    this.halfPeriod = (1e6 * US) / hz / 2;
    this.lead = Math.ceil(this.halfPeriod);
    wires.sck.drive(BOARD, mode >> 1);
  }

  // Whole cycles that average out to the half period.
  #half(n) {
    return Math.floor((n + 1) * this.halfPeriod) - Math.floor(n * this.halfPeriod);
  }

  *frame(bytes, gap, bits = 8 * bytes.length) {
    const { cs, sck, mosi, miso } = this.#wires;
    const [idle, late] = [this.mode >> 1, this.mode & 1];
    const received = bytes.map(() => 0);
    this.rises = [];
    cs.drive(BOARD, 0);
    if (late) yield this.lead;
    for (let i = 0; i < bits; i++) {
      sck.drive(BOARD, idle ^ late);
      mosi.drive(BOARD, (bytes[i >> 3] >> (7 - (i & 7))) & 1);
      yield this.#half(2 * i);
      received[i >> 3] = (received[i >> 3] << 1) | miso.level;
      sck.drive(BOARD, idle ^ late ^ 1);
      this.rises.push(this.#world.now);
      yield this.#half(2 * i + 1);
    }
    sck.drive(BOARD, idle);
    yield this.lead;
    cs.drive(BOARD, 1);
    this.endedAt = this.#world.now;
    yield gap;
    return received;
  }
}

// It honours clock stretching, and keeps the least times that the I2C specification allows.
export class I2cHost {
  longestStretch = 0;
  #wires;
  #world;

  constructor({ wires, world }, hz) {
    [this.#wires, this.#world] = [wires, world];
    this.hold = Math.ceil((hz > 1e5 ? 0.6 : 4) * US); // of a START, and the set-up of a STOP
    this.low = Math.ceil((hz > 1e5 ? 1.3 : 4.7) * US);
    this.high = Math.ceil((1e6 * US) / hz) - this.low;
  }

  #set(name, level) {
    this.#wires[name].drive(BOARD, level ? undefined : 0);
  }

  *#raiseClock(sda) {
    yield 2;
    this.#set('sda', sda);
    yield this.low - 2;
    this.#set('scl', 1);
    const from = this.#world.now;
    while (!this.#wires.scl.level) {
      assert(this.#world.now - from < 25 * MS, 'SCL is stuck low');
      yield 16;
    }
    this.longestStretch = Math.max(this.longestStretch, this.#world.now - from);
  }

  *#bit(level) {
    yield* this.#raiseClock(level);
    const seen = this.#wires.sda.level;
    yield this.high;
    assert.equal(this.#wires.sda.level, seen, 'SDA moved while SCL was high');
    this.#set('scl', 0);
    return seen;
  }

  *#byte(value, ninth) {
    let seen = 0;
    for (let i = 7; i >= 0; i--) seen = (seen << 1) | (yield* this.#bit((value >> i) & 1));
    return { seen, acknowledged: !(yield* this.#bit(ninth)) };
  }

  *#start(addressByte) {
    this.#set('sda', 0);
    this.startedAt = this.#world.now;
    yield this.hold;
    this.#set('scl', 0);
    return (yield* this.#byte(addressByte, 1)).acknowledged;
  }

  *#exchange(address, bytes, toRead) {
    if (!(yield* this.#start(address << 1))) return undefined;
    for (const byte of bytes) if (!(yield* this.#byte(byte, 1)).acknowledged) return undefined;
    const received = [];
    if (toRead) {
      yield* this.#raiseClock(1);
      yield this.hold;
      if (!(yield* this.#start((address << 1) | 1))) return undefined;
    }
    while (received.length < toRead) received.push((yield* this.#byte(255, +(received.length === toRead - 1))).seen);
    return received;
  }

  // Returns the bytes read, or undefined after a NACK.
  *transfer(address, bytes, toRead = 0) {
    const received = yield* this.#exchange(address, bytes, toRead);
    yield* this.#raiseClock(0);
    yield this.hold;
    this.#set('sda', 1);
    yield this.low;
    assert(this.#wires.sda.level && this.#wires.scl.level, 'the bus is not free after STOP');
    return received;
  }
}
