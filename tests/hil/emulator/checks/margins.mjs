// Each chip's bus at its full clock rate and least gaps, with a set and a report every millisecond.
import assert from 'node:assert/strict';
import { MS, US } from '../harness/world.mjs';
import { I2cHost } from '../peers/buses.mjs';
import { BqSpi, Ltc, crc8 } from '../peers/drivers.mjs';
import { Rig } from '../peers/rig.mjs';
import { check } from './check.mjs';

const SPARE = 0.3;
const TX_FIFO = 0x50200010; // of the state machine that sends, in either target
const ERRORS = [4000, 1000, 4000, 1000]; // so that no arithmetic is skipped
const TOLERANCE_MV = 6;

class Margin {
  worst = -Infinity;
  count = 0;

  constructor(budget) {
    this.budget = budget;
  }

  note(cycles) {
    this.worst = Math.max(this.worst, cycles);
    this.count++;
  }

  judge(rig, what) {
    rig.setPeriod = 0;
    const { underruns, warnings } = rig.stats();
    const spare = this.budget - this.worst;
    const figures = `${what}: worst ${this.worst} of ${this.budget} cycles in ${this.count}, ` +
      `margin ${spare} (${Math.floor((100 * spare) / this.budget)} %)`;
    rig.assertRunning();
    assert.equal(underruns, 0);
    warnings.forEach((count, kind) => assert.equal(count, 0, `the chip gave warning ${kind}`));
    assert(this.count > 0 && spare >= SPARE * this.budget, figures);
    return figures;
  }
}

function loaded(chip, cells) {
  const rig = new Rig().start({ chip, cells, errors: ERRORS });
  rig.values.paths = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((state) => [state, [-5e6, 0, 0, 0]]));
  return rig;
}

// Runs a body again and again for a time, and demands that the sets kept coming.
function underLoad(rig, duration, body) {
  const { world } = rig;
  rig.setPeriod = MS;
  const [from, setsBefore] = [world.now, rig.setsSent];
  world.finish((function* () {
    while (world.now < from + duration) yield* body();
  })(), duration + 200 * MS);
  const applied = rig.expect('clock').sets - setsBefore;
  assert(applied >= (world.now - from) / MS - 4, `only ${applied} sets were applied`);
  rig.setPeriod = 0;
}

const assertCells = (readMv, first = 0) => readMv.forEach((mv, i) =>
  assert(Math.abs(mv - (3301 + first + i)) <= TOLERANCE_MV, `cell ${first + i + 1} reads ${mv} mV`));
const wordsOf = (bytes, read = 'readInt16LE') =>
  Array.from({ length: bytes.length / 2 }, (_, i) => Buffer.from(bytes)[read](2 * i));

await check('bq76952: SPI at 2 MHz, 50 us between frames', () => {
  const rig = loaded('bq76952', 16);
  const { world } = rig;
  const bq = new BqSpi(rig);
  const margin = new Margin(50 * US);
  let answered;
  rig.chip.onWrite.push((address) => {
    if (address === TX_FIFO && bq.spi.endedAt !== answered) margin.note(world.now - (answered = bq.spi.endedAt));
  });
  world.run(300 * MS);
  rig.setPeriod = MS;
  world.finish(bq.setUp());
  rig.setPeriod = 0;
  // The chip does most in the tick of each whole second, counted from the end of its set-up.
  const secondsFrom = world.now - 9 * MS;
  for (let second = 1; second <= 4; second++) {
    rig.sendSet();
    world.run(secondsFrom + second * 1000 * MS - 8 * MS + second * 15 * US - world.now);
    underLoad(rig, 20 * MS, function* () {
      const registers = yield* bq.read(0x00, 0x3c);
      assertCells(wordsOf(registers.subarray(0x14, 0x34)));
      const ma = registers.readInt16LE(0x3a); // 5 mV, at the gain for 1 mOhm
      assert(Math.abs(ma + 5000) < 100, `the current reads ${ma} mA`);
      yield* bq.read(0x62, 0x1a);
    });
  }
  underLoad(rig, MS, function* () {
    for (const code of [0x0071, 0x0075, 0x0076, 0x0083]) {
      yield* bq.subcommand(code);
      yield* bq.read(0x40, 4);
    }
    yield* bq.store(0x0083, [0x05, 0x00]); // balancing
  });
  return margin.judge(rig, 'CS high to the next reply');
});

function checkI2c(chip, hz, read) {
  return check(`${chip}: I2C at ${hz / 1000} kHz`, () => {
    const rig = loaded(chip, 16);
    const host = new I2cHost(rig, hz);
    const margin = new Margin(host.hold + host.low);
    let answered;
    rig.chip.onWrite.push((address) => {
      if (address === TX_FIFO && host.startedAt !== answered) margin.note(rig.world.now - (answered = host.startedAt));
    });
    rig.world.run(500 * MS);
    underLoad(rig, 40 * MS, function* () {
      assert.equal(yield* host.transfer(0x55, [0]), undefined, 'another address is not acknowledged');
      assertCells(yield* read(host));
    });
    const { clockHz } = rig.stats();
    assert(Math.abs(clockHz / hz - 1) < 0.02, `the clock was measured at ${clockHz} Hz`);
    return `${margin.judge(rig, 'START to ready')}; longest stretch ${Math.ceil(host.longestStretch / US)} us`;
  });
}

await checkI2c('bq76952-i2c', 400e3, function* (host) {
  return wordsOf(yield* host.transfer(0x08, [0x14], 32));
});

await checkI2c('sh367309', 100e3, function* (host) {
  const bytes = yield* host.transfer(0x1a, [0x4e, 32], 33);
  assert.equal(bytes.pop(), crc8([0x34, 0x4e, 32, 0x35, ...bytes]));
  return wordsOf(bytes, 'readInt16BE').map((counts) => (counts * 5) / 32);
});

const [WRCFGA, RDCFGA, ADCV, ADCV_27_KHZ, PLADC] = [0x001, 0x002, 0x360, 0x2e0, 0x714];
const CELL_GROUPS = [0x004, 0x006, 0x008, 0x00a, 0x009, 0x00b];

function checkChain(chip, chips, cellsEach) {
  return check(`${chip}: ${chips * cellsEach} cells, SPI at 1 MHz without gaps`, () => {
    const rig = loaded(chip, chips * cellsEach);
    const ltc = new Ltc(rig, chips);
    const margin = new Margin(16 * US);
    let pushes = [];
    rig.chip.onWrite.push((address) => address === TX_FIFO && pushes.push(rig.world.now));
    // The word for the check and the first of the reply are both due at the 32nd clock.
    const timed = function* (frame) {
      pushes = [];
      const result = yield* frame;
      if (pushes.length) margin.note(pushes[1] - ltc.spi.rises[15]);
      return result;
    };
    rig.world.finish(ltc.wake(400 * US));
    rig.world.finish(ltc.write(WRCFGA, [0xfc, 0, 0, 0, 0, 0]));
    rig.world.run(4.5 * MS);
    const ready = new Margin(2335 * US);
    let round = 0;
    underLoad(rig, 45 * MS, function* () {
      yield* ltc.wake(10 * US);
      // In turn: the fastest conversion and one long poll, which shows when the dongle has worked
      // it out; the usual one and a wait of just its length; the usual one and short polls.
      yield* ltc.command(round % 3 === 0 ? ADCV_27_KHZ : ADCV);
      const startedAt = ltc.spi.endedAt;
      if (round % 3 === 0) {
        const busyBytes = (yield* timed(ltc.command(PLADC, Array(300).fill(0xff)))).indexOf(0xff);
        assert(busyBytes > 130, `the poll ended after ${busyBytes} bytes`);
        ready.note((4 + busyBytes) * 8 * US);
      } else if (round % 3 === 1) {
        yield (chip === 'ltc6813' ? 2343 : 2335) * US;
      } else {
        while ((yield* timed(ltc.command(PLADC, [0xff])))[0] !== 0xff) yield 250 * US;
        assert(rig.world.now - startedAt > 2335 * US, 'a poll ended early');
      }
      round++;
      for (let group = 0; group < cellsEach / 3; group++) {
        (yield* timed(ltc.read(CELL_GROUPS[group]))).forEach((block, n) =>
          assertCells(wordsOf(block, 'readUInt16LE').map((counts) => counts / 10), n * cellsEach + 3 * group));
      }
      assert((yield* timed(ltc.read(RDCFGA))).every((block) => block[0] & 4));
      yield 12 * MS;
    });
    assert(round >= 3);
    return `${margin.judge(rig, '16th clock to the reply')}\n        ${ready.judge(rig, 'a conversion to its results')}`;
  });
}

await checkChain('ltc6811', 2, 12);
await checkChain('ltc6811', 16, 12);
await checkChain('ltc6813', 10, 18);
