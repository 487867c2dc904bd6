// Does the boot ROM's work, which the rp2040js package lacks.
import fs from 'node:fs';
import { guard } from './guards.mjs';

const FLASH = 0x10000000;
const BOOT2_IN_RAM = 0x20041f00;

export function readUf2(path) {
  const file = fs.readFileSync(path);
  const blocks = file.length / 512;
  const image = Buffer.alloc(256 * blocks);
  for (let n = 0; n < blocks; n++) {
    const block = file.subarray(512 * n, 512 * (n + 1));
    const words = [0x0a324655, 0x9e5d5157, 0x2000, FLASH + 256 * n, 256, n, blocks, 0xe48bff56];
    const sound = words.every((word, i) => block.readUInt32LE(4 * i) === word);
    guard(sound && block.readUInt32LE(508) === 0x0ab16f30, `UF2 block ${n} would be skipped`);
    block.copy(image, 256 * n, 32, 32 + 256);
  }
  return image;
}

function crc32Mpeg2(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let i = 0; i < 8; i++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  }
  return crc >>> 0;
}

export function boot(mcu, image) {
  guard(crc32Mpeg2(image.subarray(0, 252)) === image.readUInt32LE(252), 'boot2 has a wrong CRC');
  mcu.flash.set(image);
  mcu.sram.fill(0xa5);
  mcu.usbDPRAM.fill(0xa5);
  mcu.sram.set(image.subarray(0, 256), BOOT2_IN_RAM - 0x20000000);
  mcu.core.PC = BOOT2_IN_RAM;
  mcu.core.SP = BOOT2_IN_RAM;
  mcu.core.LR = 0;
}
