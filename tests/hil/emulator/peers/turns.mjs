// Follows both sides of the link, to tell when the packsim program owes the dongle an answer.
import { HELLO, QUERY, Reader, RELEASE, SET } from './link.mjs';

export class Turns {
  isPcsTurn = true;
  #reader = new Reader();
  #fromPc = Buffer.alloc(0);
  #lastType;
  #clockNs; // of the message that awaits its answer, if it is a clock's
  #isReleased = false;
  #statsOwed = 0;

  fromDongle(bytes) {
    for (const { type, ns } of this.#reader.take(bytes)) {
      this.#statsOwed -= type === 'stats';
      const wantsAnswer = this.#isReleased ? type === 'stats' && this.#statsOwed === 0
        : ['identity', 'verdict', 'clock', 'halted'].includes(type);
      if (wantsAnswer) [this.isPcsTurn, this.#clockNs] = [true, type === 'clock' ? ns : undefined];
    }
  }

  // A clock is answered by a set of its own time, or by a second query if sets have gone ahead.
  #answers(type, payload) {
    if (type === SET && this.#clockNs !== undefined) return Number(payload.readBigInt64LE()) === this.#clockNs;
    return type !== QUERY || (this.#clockNs !== undefined && this.#lastType === QUERY);
  }

  fromPc(bytes) {
    let rest = Buffer.concat([this.#fromPc, bytes]);
    for (;;) {
      while (rest[0] === 0) rest = rest.subarray(1);
      if (rest.length < 12 || rest.length < 12 + rest.readUInt16LE(4)) break;
      const type = rest[3];
      this.#statsOwed += type === QUERY || type === RELEASE;
      this.#isReleased = type === RELEASE || (this.#isReleased && type !== HELLO);
      if (this.#answers(type, rest.subarray(8))) this.isPcsTurn = false;
      this.#lastType = type;
      rest = rest.subarray(12 + rest.readUInt16LE(4));
    }
    this.#fromPc = rest;
  }
}
