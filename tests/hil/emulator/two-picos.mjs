// The dongle's UF2 and a board's, wired as docs/cortex-m.md says, until it is killed. Descriptor 3
// is the dongle's USB and descriptor 4 the board's UART. It makes the file READY once it listens:
//   on_pty HOST_LINK sh -c 'exec on_pty DONGLE_LINK node two-picos.mjs BOARD.uf2 READY [no-reset-wire] 4<&3'
import fs from 'node:fs';
import { attempt, Bridge } from './harness/bridge.mjs';
import { Chip } from './harness/chip.mjs';
import { UsbHost } from './harness/usb-host.mjs';
import { MS, Wire, World } from './harness/world.mjs';
import { UF2 } from './peers/rig.mjs';
import { Turns } from './peers/turns.mjs';

const SAME_PINS = [3, 6, 7, 8, 9, 10, 13, 16, 17, 18, 19, 21, 22, 26, 27, 28];
const PINS = [...SAME_PINS.map((gpio) => [gpio, gpio]), [0, 2], [1, 15]]; // the dongle's, the board's
const HOST_BAUD = 19200;

const world = new World();
const dongle = new Chip(world, UF2);
const board = new Chip(world, process.argv[2]);
const usb = new UsbHost(dongle);
for (const [from, to] of PINS) board.connect(to, dongle.connect(from, new Wire(`GP${from}`)));
for (const gpio of [4, 5]) board.connect(gpio, dongle.connect(gpio, new Wire(`GP${gpio}`, 1)));
dongle.start();
world.finish(usb.plugIn());
const run = new Wire('RUN', 1);
if (process.argv[4] !== 'no-reset-wire') dongle.connect(2, run);
let uart;
board.onPowerUp.push((mcu) => {
  [uart] = mcu.uart;
  uart.onByte = (byte) => attempt(() => fs.writeSync(4, Buffer.of(byte)));
});
board.connectRun(run);

// A byte at the wrong rate is lost, as is one that finds the port closed.
world.spawn((function* feedUart() {
  for (const bytes = Buffer.alloc(512); ; yield 5 * MS) {
    for (const byte of bytes.subarray(0, attempt(() => fs.readSync(4, bytes)))) {
      yield Math.ceil((10 * 1000 * MS) / HOST_BAUD);
      if (run.level && uart.enabled && Math.abs(uart.baudRate / HOST_BAUD - 1) < 0.02) uart.feedByte(byte);
    }
  }
})());

fs.writeFileSync(process.argv[3], '');
new Bridge(world, usb, 3, new Turns()).runInTurns();
