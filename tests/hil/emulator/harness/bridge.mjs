// Joins an emulated USB port to a descriptor that does not block, such as the one on_pty gives.
import fs from 'node:fs';
import { MS } from './world.mjs';

const SLICE = MS / 4;
const MAX_BACKLOG = 64; // packets
const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

// A pty that nobody has open, or that is full or empty, refuses with one of these.
export function attempt(call) {
  try {
    return call();
  } catch (error) {
    if (error.code !== 'EAGAIN' && error.code !== 'EIO') throw error;
    return 0;
  }
}

export class Bridge {
  #world;
  #usb;
  #fd;
  #buffer = Buffer.alloc(4096);
  #unwritten = Buffer.alloc(0);
  #awaitsAnswer = false;

  // A busy machine can stall the PC's program at any time. So after the bytes for which
  // needsAnswer() is true, emulated time stands still until the PC writes, or for patienceMs.
  constructor(world, usb, fd, { needsAnswer = () => false, patienceMs = 1000 } = {}) {
    [this.#world, this.#usb, this.#fd] = [world, usb, fd];
    this.patienceMs = patienceMs;
    usb.onData = (bytes) => {
      this.#unwritten = Buffer.concat([this.#unwritten, bytes]);
      this.#awaitsAnswer = needsAnswer(bytes) || this.#awaitsAnswer;
    };
  }

  #exchange() {
    if (this.#unwritten.length) {
      this.#unwritten = this.#unwritten.subarray(attempt(() => fs.writeSync(this.#fd, this.#unwritten)));
    }
    if (this.#usb.backlog > MAX_BACKLOG) return true;
    const length = attempt(() => fs.readSync(this.#fd, this.#buffer));
    this.#usb.write(Buffer.from(this.#buffer.subarray(0, length)));
    return length > 0;
  }

  // Runs until done(), and never more than `speed` times as fast as real time.
  run(done, speed = 1) {
    for (let due = performance.now(); !done(); this.#world.run(SLICE)) {
      const giveUp = performance.now() + this.patienceMs;
      while (!this.#exchange() && this.#awaitsAnswer && performance.now() < giveUp) nap(0.1);
      this.#awaitsAnswer = false;
      due = Math.max(due + SLICE / MS / speed, performance.now() - 1);
      nap(due - performance.now());
    }
  }
}
