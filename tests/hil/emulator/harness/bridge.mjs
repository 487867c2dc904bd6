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
  #listener;

  // The listener has fromDongle(bytes) and fromPc(bytes).
  constructor(world, usb, fd, listener) {
    [this.#world, this.#usb, this.#fd, this.#listener] = [world, usb, fd, listener];
    usb.onData = (bytes) => {
      this.#unwritten = Buffer.concat([this.#unwritten, bytes]);
      listener?.fromDongle(bytes);
    };
  }

  #write() {
    if (this.#unwritten.length) {
      this.#unwritten = this.#unwritten.subarray(attempt(() => fs.writeSync(this.#fd, this.#unwritten)));
    }
  }

  #read() {
    const bytes = Buffer.from(this.#buffer.subarray(0, attempt(() => fs.readSync(this.#fd, this.#buffer))));
    this.#usb.write(bytes);
    this.#listener?.fromPc(bytes);
    return bytes.length > 0;
  }

  // Never faster than real time.
  runFreely() {
    for (let due = performance.now(); ; this.#world.run(SLICE)) {
      this.#write();
      if (this.#usb.backlog <= MAX_BACKLOG) this.#read();
      due = Math.max(due + SLICE / MS, performance.now() - 1);
      nap(due - performance.now());
    }
  }

  // Emulated time stands still while the listener's isPcsTurn holds, and the PC is heard only then.
  // So a run is the same however busy the machine is.
  runInTurns() {
    for (;; this.#world.run(SLICE)) {
      while (this.#listener.isPcsTurn) {
        this.#write();
        if (!this.#read()) nap(0.1);
      }
    }
  }
}
