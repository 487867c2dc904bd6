// Each guard of the harness, shown to catch its fault in an image built from a changed copy of one
// source file.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BUILD } from '../harness/rp2040js.mjs';
import { MS } from '../harness/world.mjs';
import { BqSpi } from '../peers/drivers.mjs';
import { HELLO } from '../peers/link.mjs';
import { Rig, UF2 } from '../peers/rig.mjs';
import { check } from './check.mjs';

const FOLDER = `${BUILD}/emulator/faulty`;
const { RP2040_COMPILE, RP2040_LINK, DONGLE_OBJECTS, CROSS } = process.env;
assert(RP2040_COMPILE, 'run this through make test-hil, which says how to build an image');

const run = (command, ...words) => {
  const [program, ...options] = command.trim().split(/\s+/);
  execFileSync(program, [...options, ...words]);
};

function buildWith(file, from, to) {
  const source = fs.readFileSync(`hil/dongle/rp2040/${file}`, 'utf8');
  assert.equal(source.split(from).length, 2, `${file} should have "${from}" once`);
  const copy = `${FOLDER}/${path.basename(file)}`;
  fs.writeFileSync(copy, source.replace(from, to));
  run(RP2040_COMPILE, '-w', '-c', copy, '-o', `${FOLDER}/changed.o`);
  const objects = DONGLE_OBJECTS.trim().split(/\s+/)
    .map((object) => (object.endsWith(`/${file.replace(/\.\w$/, '.o')}`) ? `${FOLDER}/changed.o` : object));
  run(RP2040_LINK, ...objects, '-o', `${FOLDER}/image.elf`);
  run(`${CROSS}objcopy -O binary`, `${FOLDER}/image.elf`, `${FOLDER}/image.bin`);
  execFileSync(`${BUILD}/dongle/uf2`, [`${FOLDER}/image.bin`, `${FOLDER}/image.uf2`]);
  return `${FOLDER}/image.uf2`;
}

// Enumerates, talks at every phase of a USB frame, and reads a register of the chip.
function exercise(uf2) {
  const rig = new Rig(uf2);
  rig.usb.reading = false;
  for (let i = 0; i < 16; i++) rig.send(HELLO, [i, 0, 0, 0]); // the answers are 47 full packets
  rig.world.run(5 * MS);
  rig.usb.reading = true;
  rig.world.run(10 * MS);
  assert.equal(rig.heard.length, 16, 'a transfer was left open');
  rig.start({ chip: 'bq76952', cells: 16, reportUs: 1e5 });
  rig.world.run(100 * MS);
  assert.notDeepEqual(rig.world.finish(new BqSpi(rig).frame(0x12)), [255, 255, 255], 'MISO is undriven');
}

const FAULTS = [
  // The fault, the file, its text and what replaces it, and the complaint.
  ['no clock set-up', 'chip/start.c', 'clocks_start();', '', /crystal is not in use/],
  ['PLLs left powered down', 'chip/clocks.c', 'REG_CLEAR(pll + PLL_PWR) = PLL_DOWN | PLL_VCO_OFF;', '', /powered down/],
  ['clk_usb off', 'chip/clocks.c', 'REG(CLK_USB_CTRL) = CLK_USB_ENABLE;', '', /clk_usb is off/],
  ['the timer has no tick', 'chip/clocks.c', 'TICK_ENABLE | CRYSTAL_MHZ', '0', /no 1 us tick/],
  ['a block left in reset', 'usb/usb.c', 'blocks_restart(BLOCK_USB);', '', /USB is held in reset/],
  ['the flash interface left disabled', 'chip/boot2.S', '.word 0x08, 1', '.word 0x04, 1', /flash interface is disabled/],
  ['no D+ pull-up', 'usb/usb.c', 'REG_SET(USB_SIE_CTRL) = PULL_UP;', '', /no pull-up/],
  ['no PHY selected', 'usb/usb.c', 'REG(USB_MUXING) = ON_CHIP_PHY;', '', /PHY is not selected/],
  ['no VBUS override', 'usb/usb.c', 'REG(USB_PWR) = VBUS_PRESENT;', '', /VBUS/],
  ['the address never set', 'usb/control.c', 'REG(USB_ADDRESS) = control->address;', '', /address 0 when the host uses 23/],
  ['the address set too soon', 'usb/control.c', 'control->address = request', 'REG(USB_ADDRESS) = control->address = request',
    /address 23 when the host uses 0/],
  ['DATA0 and DATA1 never toggled', 'usb/endpoints.c', '= !states[endpoint].data1', '= states[endpoint].data1', /DATA0 and DATA1/],
  ['no buffer for the status stage', 'usb/control.c', 'endpoint_arm(CONTROL_OUT, 0);', '', /status stage/],
  ['AVAILABLE set with the length', 'usb/endpoints.c', 'REG(BUFFER_CONTROL(endpoint)) = control;', '', /AVAILABLE was set together/],
  ['FULL not set', 'usb/endpoints.c', '? FULL : 0', '? 0 : 0', /FULL must be set/],
  ['endpoints not enabled', 'usb/endpoints.c', 'ENABLED | REPORT_EACH |', 'REPORT_EACH |', /endpoint 2 is not enabled/],
  ['endpoints that do not report', 'usb/endpoints.c', 'ENABLED | REPORT_EACH |', 'ENABLED |', /endpoint 2 is not enabled/],
  ['no remedy for erratum E15', 'usb/usb.c', '> LAST_SAFE_US', '> 2000', /E15/],
  ['no empty packet after a full one', 'usb/usb.c', '= n == USB_PACKET_SIZE;', '= false;', /left open/],
  ['an unaligned write', 'usb/usb.c', 'REG(USB_RAM + offset) = 0;', 'REG(USB_RAM + offset + (REG(USB_ADDRESS) | 2)) = 0;', /unaligned/],
  ["MISO's pad has its output disabled", 'bus/spi/machines.c', '(miso, GPIO_PIO0, PAD_PULLED_UP)',
    '(miso, GPIO_PIO0, PAD_PULLED_UP | 0x80)', /MISO is undriven/],
];

fs.mkdirSync(FOLDER, { recursive: true });
await check('the image as it is passes every guard', () => exercise(UF2));
for (const [fault, file, from, to, complaint] of FAULTS) {
  await check(`caught: ${fault}`, () => {
    const uf2 = buildWith(file, from, to);
    assert.throws(() => exercise(uf2), complaint);
  });
}

for (const [fault, offset, complaint] of [['a wrong boot2 CRC', 32 + 252, /wrong CRC/], ['another family', 28, /skipped/]]) {
  await check(`caught: ${fault}`, () => {
    const file = fs.readFileSync(UF2);
    file[offset] ^= 1;
    fs.writeFileSync(`${FOLDER}/image.uf2`, file);
    assert.throws(() => exercise(`${FOLDER}/image.uf2`), complaint);
  });
}
