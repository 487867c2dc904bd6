// The least of a driver for each chip, from its data sheet. None retries or waits longer than it must.
import assert from 'node:assert/strict';
import { MS, US } from '../harness/world.mjs';
import { SpiHost } from './buses.mjs';

function crc(bytes, width, polynomial, start) {
  let remainder = start;
  for (const byte of bytes) {
    for (let i = 7; i >= 0; i--) {
      const top = ((remainder >> (width - 1)) ^ (byte >> i)) & 1;
      remainder = ((remainder << 1) ^ (top * polynomial)) & ((1 << width) - 1);
    }
  }
  return remainder;
}

export const crc8 = (bytes) => crc(bytes, 8, 0x07, 0);
const withCrc = (bytes) => [...bytes, crc8(bytes)];
export const withPec = (bytes, pec = crc(bytes, 15, 0x4599, 16) << 1) => [...bytes, pec >> 8, pec & 255];
assert.deepEqual(withPec([0, 1]), [0, 1, 0x3d, 0x6e]); // the data sheet's example

export class BqSpi {
  gap = 50 * US;

  constructor(rig, mode = 0, hz = 2e6) {
    this.spi = new SpiHost(rig, mode, hz);
  }

  *frame(first, second = 0) {
    return yield* this.spi.frame(withCrc([first, second]), this.gap);
  }

  // Each request is answered during the next. Returns the data bytes.
  *exchange(requests) {
    while ((yield* this.frame(0x12)).every((byte) => byte === 0xff)); // its oscillator is starting
    yield* this.frame(...requests[0]);
    const data = [];
    for (let i = 0; i < requests.length; i++) {
      const reply = yield* this.frame(...(requests[i + 1] ?? [0x12]));
      assert.deepEqual(reply, withCrc([requests[i][0], reply[1]]), `the reply to ${requests[i]}`);
      data.push(reply[1]);
    }
    return data;
  }

  *read(address, length) {
    return Buffer.from(yield* this.exchange(Array.from({ length }, (_, i) => [address + i])));
  }

  *write(address, bytes) {
    yield* this.exchange(bytes.map((byte, i) => [0x80 | (address + i), byte]));
  }

  *subcommand(code) {
    yield* this.write(0x3e, [code & 255, code >> 8]);
    yield 2 * MS;
  }

  *store(address, bytes) {
    const sum = [address & 255, address >> 8, ...bytes].reduce((a, b) => a + b);
    yield* this.subcommand(address);
    yield* this.write(0x40, bytes);
    yield* this.write(0x60, [~sum & 255, bytes.length + 4]);
    yield MS;
  }

  // Every protection on, SCD at 60 mV for 300 us, thermistors on TS1 to TS3, and the FETs enabled.
  *setUp() {
    yield* this.subcommand(0x0090);
    yield* this.store(0x9261, [0xfc, 0xf7]);
    yield* this.store(0x9286, [3, 21]);
    yield* this.store(0x92fd, [0x07, 0x07, 0x07]);
    yield* this.subcommand(0x0092);
    yield* this.subcommand(0x009a);
    yield* this.subcommand(0x0022);
  }
}

export class Ltc {
  gap = Math.ceil(0.65 * US);

  constructor(rig, chips) {
    this.chips = chips;
    this.spi = new SpiHost(rig, 3, 1e6);
  }

  *wake(each) {
    for (let i = 0; i < this.chips; i++) yield* this.spi.frame([], each);
  }

  *command(code, more = []) {
    return (yield* this.spi.frame([...withPec([code >> 8, code & 255]), ...more], this.gap)).slice(4);
  }

  *write(code, group) {
    yield* this.command(code, Array(this.chips).fill(withPec(group)).flat());
  }

  // Six bytes from each chip.
  *read(code) {
    const bytes = yield* this.command(code, Array(8 * this.chips).fill(0xff));
    return Array.from({ length: this.chips }, (_, i) => {
      const block = bytes.slice(8 * i, 8 * i + 8);
      assert.deepEqual(block, withPec(block.slice(0, 6)), `the PEC of chip ${i + 1} for command ${code}`);
      return Buffer.from(block.slice(0, 6));
    });
  }
}
