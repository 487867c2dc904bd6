// A case on the real firmware: the link, pins, the safe state, and a short with USB out of the way.
import assert from 'node:assert/strict';
import { MS, US } from '../harness/world.mjs';
import { BOARD } from '../peers/buses.mjs';
import { BqSpi } from '../peers/drivers.mjs';
import * as link from '../peers/link.mjs';
import { Rig } from '../peers/rig.mjs';
import { check } from './check.mjs';

const BQ = { chip: 'bq76952', cells: 16, reportUs: 50000, silenceUs: 5e6 };
const near = (value, expected, slack, what) =>
  assert(Math.abs(value - expected) <= slack, `${what} is ${value}, not ${expected} +- ${slack}`);

function started(config) {
  const rig = new Rig().start({ ...BQ, ...config });
  rig.world.run(300 * MS);
  return rig;
}

await check('it names its chips, and its version to a PC of another', () => {
  const rig = new Rig();
  const { chips, usable, isVirtual } = rig.hello();
  for (const chip of ['bq76952', 'bq76952-i2c', 'sh367309', 'ltc6811', 'ltc6813']) assert(chips.includes(chip));
  assert.deepEqual([usable, isVirtual], [0x1c7f7fff, 0]);
  rig.send(link.CONFIGURE, [1, 2, 3], link.VERSION + 1);
  rig.expect('identity');
});

await check('edges are stamped to the microsecond under USB load', () => {
  const rig = new Rig().start({ ...BQ, reportUs: 1000 });
  const driven = [];
  rig.setPeriod = MS;
  for (let i = 0; i < 200; i++) {
    rig.world.run(i % 10 === 0 ? 2 * US : 97 * US + 13 * i);
    rig.wires.led.drive(BOARD, 1 - (i % 2));
    driven.push(rig.world.now / US);
  }
  rig.world.run(3 * MS);
  const edges = rig.all('edge').slice(1);
  assert.deepEqual(edges.map(({ inputs }) => inputs >> 9), driven.map((_, i) => 1 - (i % 2)));
  const errors = edges.map(({ ns }, i) => ns / 1000 - driven[i]);
  const spread = Math.max(...errors) - Math.min(...errors);
  assert(spread < 2, `the stamps are ${spread} us apart from the edges`);
  return `stamps less true times span ${spread.toFixed(2)} us`;
});

function oscillate(rig) {
  for (let i = 0; i < 1000; i++) {
    rig.wires.led.drive(BOARD, i % 2);
    rig.world.run(US);
  }
}

await check('a pin that oscillates before the first set does not leave the case blind', () => {
  const rig = new Rig().configure(BQ);
  oscillate(rig);
  rig.world.run(10 * MS);
  rig.sendSet({ atNs: 0 });
  assert.equal(rig.expect('halted').cause, 'edges overflowed');
});

await check('a pin that oscillates ends the case, and the next case works', () => {
  const rig = new Rig().start(BQ);
  oscillate(rig);
  assert.equal(rig.expect('halted').cause, 'edges overflowed');
  rig.start(BQ).wires.led.drive(BOARD, 0);
  assert.equal(rig.expect('edge').inputs, 0);
});

await check('a short trips in 300 us with no USB, and silence then brings the safe state', () => {
  const rig = started();
  const { world, wires } = rig;
  world.finish(new BqSpi(rig).setUp());
  world.until(() => wires.dsg.level, 1500 * MS, 'the FETs');
  // 52.8 V into 45 mOhm and 1.5 uH, seen through 125 uOhm; the limit is 60 mV.
  const [settledV, tauUs] = [(52.8 / 0.045) * 125e-6, 1.5 / 0.045];
  const path = [-settledV * 1e9, 0, tauUs * 1000, 0];
  rig.sendSet({ paths: { 7: path }, gates: 5, outputs: 1 << 1 });
  world.run(2 * MS);
  const lastSetAt = world.now - 2 * MS;

  rig.usb.reading = false;
  let openedAt;
  wires.dsg.listen((level) => (openedAt ??= level ? undefined : world.now));
  const closedAt = world.now;
  wires.gate.drive(BOARD, 1);
  world.run(MS);
  const expectedUs = -tauUs * Math.log(1 - 0.06 / settledV) + 300.6;
  const tookUs = (openedAt - closedAt) / US;
  rig.usb.reading = true;
  world.run(2 * MS);
  const [closed, opened] = rig.all('edge').filter(({ inputs }) => inputs);
  near((opened.ns - closed.ns) / 1000, expectedUs, 1, 'the reported trip time');
  near(tookUs, expectedUs + 25, 25, "the pin's trip time");

  assert.deepEqual([wires.reset.level, wires.button.level], [1, 1]);
  world.run(lastSetAt + 4990 * MS - world.now);
  rig.assertRunning();
  assert.equal(rig.expect('halted').cause, 'silent');
  assert.deepEqual([wires.reset.level, wires.button.level, wires.dsg.level], [0, 0, 0]);
  return `expected ${expectedUs.toFixed(1)} us, reported ${((opened.ns - closed.ns) / 1000).toFixed(1)} us, ` +
    `pin ${tookUs.toFixed(1)} us`;
});

await check('it measures the clock rate and mode, and counts CRC errors', () => {
  const rig = started({ options: link.LOG_BUS });
  for (const [mode, hz] of [[0, 2e6], [1, 1e6], [2, 5e5], [3, 1e5]]) {
    const bq = new BqSpi(rig, mode, hz);
    const before = rig.stats();
    rig.world.finish(bq.frame(0x14));
    rig.world.finish(bq.frame(0x14));
    const after = rig.stats();
    near(after.clockHz, hz, 0.05 * hz, 'the clock');
    assert.equal(after.spiModes ^ before.spiModes, 1 << mode);
    assert.equal(after.warnings[0], 0);
  }
  const bq = new BqSpi(rig);
  rig.world.finish(bq.read(0x14, 1));
  const before = rig.stats();
  const received = rig.world.finish(bq.spi.frame([0x14, 0, 0], bq.gap));
  const after = rig.stats();
  assert.deepEqual([after.transactions - before.transactions, after.warnings[3] - before.warnings[3]], [1, 1]);
  assert.deepEqual(rig.all('transaction').pop(), { type: 'transaction', sent: [0x14, 0, 0], received });

  const hasty = new BqSpi(rig, 0, 2.5e6);
  hasty.gap = 2 * US;
  for (let i = 0; i < 4; i++) rig.world.finish(hasty.frame(0x14));
  rig.world.run(100 * US);
  rig.world.finish(hasty.frame(0x14));
  rig.world.finish(hasty.frame(0x14));
  const { warnings, underruns } = rig.stats();
  assert(warnings[0] > 0 && warnings[2] > 0, 'a fast clock and close frames are warned of');
  assert.equal(underruns, 0);
});

await check('a cut frame or a shared clock does no lasting harm, and a dead chip holds MISO low', () => {
  const rig = started();
  const { world, wires } = rig;
  const bq = new BqSpi(rig);
  world.finish(bq.spi.frame([0x14, 0xff], bq.gap, 13));
  for (let i = 0; i < 22; i++) {
    wires.sck.drive(BOARD, 1 - (i % 2));
    world.run(US);
  }
  near(world.finish(bq.read(0x14, 2)).readInt16LE(), 3301, 1, 'cell 1');
  rig.sendSet({ health: 2 });
  world.run(2 * MS);
  assert.equal(wires.miso.level, 1, 'MISO is let go while CS is high');
  assert.deepEqual(world.finish(bq.frame(0x14)), [0, 0, 0]);
  rig.assertRunning();
});
