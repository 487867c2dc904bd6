// What tests with a board need of the harness: a second chip, and USB on a pseudo-terminal.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import tty from 'node:tty';
import { setTimeout as sleep } from 'node:timers/promises';
import { Chip } from '../harness/chip.mjs';
import { BUILD } from '../harness/rp2040js.mjs';
import { UsbHost } from '../harness/usb-host.mjs';
import { MS, US } from '../harness/world.mjs';
import * as link from '../peers/link.mjs';
import { Rig, UF2 } from '../peers/rig.mjs';
import { check } from './check.mjs';

await check('a second chip starts when the first lets go of its reset, and drives its pins', () => {
  const rig = new Rig().start({ chip: 'bq76952', cells: 16 });
  const { world, wires } = rig;
  rig.sendSet({ outputs: 1 });
  world.run(2 * MS);
  // Another dongle stands in for the board: its button output is wired to the LED input.
  const board = new Chip(world, UF2);
  const usb = new UsbHost(board);
  board.connect(3, wires.led);
  board.connectRun(wires.reset);
  assert.equal(board.mcu, undefined);
  rig.sendSet({ outputs: 0 });
  world.run(2 * MS);
  world.finish(usb.plugIn());

  const pins = [[4, link.ROLE.sda], [5, link.ROLE.scl], [3, link.ROLE.output, 1]];
  const messages = [[link.CONFIGURE, link.config({ chip: 'sh367309', cells: 16, pins })],
    ...[0, 1, 2].map((n) => [link.SET, link.set({ atNs: n * 2e6, outputs: (n % 2) << 1, cellsUv: rig.values.cellsUv })])];
  messages.forEach(([type, payload], n) => usb.write(link.frame(type, n, payload)));
  world.run(8 * MS);
  const [on, off] = rig.all('edge').slice(-2);
  assert.deepEqual([on.inputs, off.inputs], [1 << 9, 0]);
  assert(Math.abs(off.ns - on.ns - 2e6) < 50e3, `the pulse took ${off.ns - on.ns} ns`);

  usb.write(link.frame(link.SET, 4, link.set({ outputs: 1 << 1, cellsUv: rig.values.cellsUv })));
  world.run(MS);
  assert.equal(wires.led.level, 1);
  rig.sendSet({ outputs: 1 });
  world.run(MS + 100 * US);
  assert.equal(wires.led.level, 0, 'a chip in reset drives nothing');
});

await check('a program on a pseudo-terminal reaches the firmware', async () => {
  const path = `${BUILD}/emulator/pty-${process.pid}`;
  const bridge = spawn(`${BUILD}/emulator/on_pty`, [path, process.execPath, 'tests/hil/emulator/dongle-on-pty.mjs'],
    { stdio: 'inherit' });
  let port;
  try {
    while (!fs.existsSync(path) && bridge.exitCode === null) await sleep(10);
    const fd = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_NOCTTY);
    port = new tty.ReadStream(fd).setRawMode(true);
    fs.writeSync(fd, link.frame(link.HELLO, 0, [0x0a, 0x0d, 0x11, 0x13]));
    const reader = new link.Reader();
    let identity;
    while (!identity) [identity] = reader.take((await once(port, 'data', { signal: AbortSignal.timeout(60e3) }))[0]);
    assert.equal(identity.nonce, 0x13110d0a);
  } finally {
    port?.destroy();
    bridge.kill();
    fs.rmSync(path, { force: true });
  }
});
