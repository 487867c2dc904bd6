// The link's wire format, written from docs/dongle-link.md and sharing nothing with hil/link.
import assert from 'node:assert/strict';

export const VERSION = 1;
export const [HELLO, CONFIGURE, SET, RUN, QUERY, RELEASE] = [1, 2, 3, 4, 5, 6];
export const ROLE = {
  cs: 0, sck: 1, mosi: 2, miso: 3, sda: 4, scl: 5, input: 6, afeReset: 7, afeInput: 8, output: 9,
  afeOutput: 10, alert: 11, comparator: 12,
};
export const [ACTIVE_LOW, OPEN_DRAIN] = [1, 2];
export const [LOG_BUS, COUNT_UNDERRUNS] = [2, 4];
const CAUSES = ['silent', 'late', 'bad frame', 'bad message', 'sets overflowed', 'reports overflowed',
  'edges overflowed', 'bus overflowed', 'underrun', 'usb lost', 'reopened', 'not configured', 'not held'];

const CRC_TABLE = Array.from({ length: 256 }, (_, crc) => {
  for (let i = 0; i < 8; i++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});
const crc32 = (bytes) => ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) >>> 0;

const bytesOf = (value, size) => Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) & 255);
const words = (...values) => values.flatMap((value) => bytesOf(Math.round(value), 4));
const padded = (bytes, size) => [...bytes, ...Array(size - bytes.length).fill(0)];

export function frame(type, sequence, payload, version = VERSION) {
  const header = [version, type, ...bytesOf(payload.length, 2), sequence & 255];
  const body = [0xb5, 0x5d, ...header, ~header.reduce((a, b) => a + b) & 255, ...payload];
  return Buffer.from([...body, ...words(crc32(body))]);
}

export function config({ chip, cells, options = 0, errors = [0, 0, 0, 0], comparatorNv = 0, reportUs = 1000,
  silenceUs = 2e6, gates = [[0, 0, 0], [0, 0, 0], [0, 0, 0]], pins }) {
  return [
    ...padded([...Buffer.from(chip)], 24),
    ...words(options, cells, 1, ...errors, 2, comparatorNv, reportUs, silenceUs, 0, ...gates.flat()),
    ...padded([], 32), ...words(pins.length), ...padded(pins.flatMap((pin) => padded(pin, 4)), 4 * 48),
  ];
}

// paths maps a gate state to [settled_nv, drive_uv, rise_ns, decay_ns].
export function set({ atNs = -1, outputs = 0, noise = 0, health = 0, gates = 0, chainBreak = 0, paths = {}, cellsUv }) {
  const stackMv = cellsUv.reduce((a, b) => a + b) / 1000;
  return [
    ...bytesOf(atNs, 8), ...words(outputs, noise), health, 0, gates, chainBreak,
    ...words(0, stackMv, 25000, ...Array(9).fill(100000)), ...padded([], 24),
    ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((state) => words(...(paths[state] ?? [0, 0, 0, 0]), stackMv)),
    ...cellsUv.flatMap((uv) => bytesOf(uv, 3)),
  ];
}

const ns = (payload, at = 0) => Number(payload.readBigInt64LE(at));
const fields = (payload, at, ...names) =>
  Object.fromEntries(names.map((name, i) => [name, payload.readUInt32LE(at + 4 * i)]));

const DECODERS = {
  0x81: (p) => ({ type: 'identity', ...fields(p, 0, 'usable', 'usableHigh', 'nonce'), isVirtual: p[14],
    chips: p.toString('latin1', 16).split(' ').slice(0, -1) }),
  0x82: (p) => ({ type: 'verdict', ...fields(p, 0, 'refusal', 'detail') }),
  0x83: (p) => ({ type: 'clock', ns: ns(p), ...fields(p, 8, 'sets', 'lateUs', 'lagUs', 'logDropped') }),
  0x84: (p) => ({ type: 'edge', ns: ns(p), ...fields(p, 8, 'inputs', 'afePins'), gates: p[20], alert: p[21] }),
  0x85: (p) => ({ type: 'bleed', ns: ns(p), ...fields(p, 8, 'cells') }),
  0x86: (p) => ({ type: 'transaction', sent: [...p.subarray(24, 24 + p.readUInt16LE(16))],
    received: [...p.subarray(24 + p.readUInt16LE(16))] }),
  0x87: (p) => ({ type: 'warning', ...fields(p, 8, 'warning') }),
  0x88: (p) => ({ type: 'stats', levels: p.readUInt32LE(0),
    ...fields(p, 16, 'transactions', 'bytes', 'refused', 'underruns', 'clockHz', 'spiModes'),
    warnings: Array.from({ length: 32 }, (_, i) => p.readUInt32LE(40 + 4 * i)) }),
  0x89: (p) => ({ type: 'halted', ns: ns(p), cause: CAUSES[p.readUInt32LE(8)] }),
};

// Demands an unbroken stream of sound frames.
export class Reader {
  #bytes = Buffer.alloc(0);
  #sequence = 0;

  *take(bytes) {
    this.#bytes = Buffer.concat([this.#bytes, bytes]);
    while (this.#bytes.length >= 12 && this.#bytes.length >= 12 + this.#bytes.readUInt16LE(4)) {
      const size = 12 + this.#bytes.readUInt16LE(4);
      const [type, payload] = [this.#bytes[3], this.#bytes.subarray(8, size - 4)];
      assert.deepEqual(this.#bytes.subarray(0, size), frame(type, this.#sequence++, payload));
      this.#bytes = this.#bytes.subarray(size);
      yield DECODERS[type](payload);
    }
  }
}
