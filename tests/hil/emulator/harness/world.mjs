// One cycle counter for any number of emulated chips, the wires between them, and their peers.
import assert from 'node:assert/strict';

export const US = 125; // cycles
export const MS = 1000 * US;
// Two synchroniser stages and the cycle that a WAIT takes to end. It is also how far one chip may
// run ahead of another without missing its pins.
export const INPUT_DELAY = 3;

export class World {
  now = 0;
  lastEventAt = 0;
  chips = [];
  limit = 0; // the running chip stops here
  #events = []; // latest first

  at(cycle, action) {
    let i = this.#events.length;
    while (i > 0 && this.#events[i - 1].cycle <= cycle) i--;
    this.#events.splice(i, 0, { cycle, action });
    this.limit = Math.min(this.limit, cycle);
  }

  after(cycles, action) {
    this.at(this.now + cycles, action);
  }

  // Runs a generator beside everything else. It yields the cycles that it wants to wait.
  spawn(generator) {
    const task = { done: false };
    const resume = () => {
      const { done, value } = generator.next();
      if (done) Object.assign(task, { done, value });
      else this.after(value, resume);
    };
    resume();
    return task;
  }

  // Runs a generator to its end, and returns its result.
  finish(generator, timeout = 100 * MS) {
    const task = this.spawn(generator);
    this.until(() => task.done, timeout, 'a task');
    return task.value;
  }

  until(done, timeout, what) {
    for (const end = this.now + timeout; !done(); this.run(10 * US)) {
      assert(this.now < end, `timed out waiting for ${what}`);
    }
  }

  run(cycles) {
    const end = this.now + cycles;
    const events = this.#events;
    for (;;) {
      let first;
      let firstAt = Infinity;
      let secondAt = Infinity;
      for (const chip of this.chips) {
        const at = chip.nextAt();
        secondAt = Math.min(secondAt, Math.max(at, firstAt));
        if (at < firstAt) [first, firstAt] = [chip, at];
      }
      const eventAt = events.length ? events[events.length - 1].cycle : Infinity;
      if (Math.min(eventAt, firstAt) >= end) break;
      if (eventAt <= firstAt) {
        this.now = this.lastEventAt = eventAt;
        events.pop().action();
      } else {
        this.limit = Math.min(end, eventAt, secondAt + INPUT_DELAY);
        first.runFrom(firstAt);
      }
    }
    this.now = this.lastEventAt = end;
  }
}

// A net with any number of drivers. One that nothing drives or pulls keeps its last level.
export class Wire {
  level = 0;
  #name;
  #pull;
  #drivers = new Map();
  #listeners = [];

  // pull is 1 or 0 for a resistor on the board, which outweighs those in a pad.
  constructor(name, pull) {
    this.#name = name;
    this.#pull = pull;
    this.level = pull ?? 0;
  }

  listen(listener) {
    this.#listeners.push(listener);
  }

  // level and padPull are 1, 0 or undefined.
  drive(driver, level, padPull) {
    this.#drivers.set(driver, { level, padPull });
    let driven;
    let pulled;
    for (const state of this.#drivers.values()) {
      assert((driven ?? state.level) === (state.level ?? driven), `${this.#name} is driven both ways`);
      driven ??= state.level;
      pulled ??= state.padPull;
    }
    const next = driven ?? this.#pull ?? pulled ?? this.level;
    if (next !== this.level) {
      this.level = next;
      for (const listener of this.#listeners) listener(next);
    }
  }
}
