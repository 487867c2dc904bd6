// The dongle's UF2 with nothing on its pins, until it is killed:
//   BUILD=build build/emulator/on_pty /tmp/dongle node tests/hil/emulator/dongle-on-pty.mjs
import { Bridge } from './harness/bridge.mjs';
import { Chip } from './harness/chip.mjs';
import { UsbHost } from './harness/usb-host.mjs';
import { World } from './harness/world.mjs';
import { UF2 } from './peers/rig.mjs';

const world = new World();
const chip = new Chip(world, UF2);
const usb = new UsbHost(chip);
chip.start();
world.finish(usb.plugIn());
new Bridge(world, usb, 3).runFreely();
