// Mistakes in start-up and memory access that silicon punishes and rp2040js lets pass. Those of
// the USB controller are in usb-device.mjs.
export function guard(holds, complaint) {
  if (!holds) throw new Error(`guard: ${complaint}`);
}

const RESETS = 0x4000c000;
const TIMER = 0x40054000;
const WATCHDOG_TICK = 0x4005802c;
const USB_MAIN_CTRL = 0x50110040;
const RAM = 0x20000000;
const RAM_END = 0x20042000;
const STACK_BOTTOM = 0x20040000;

// By bit of RESETS: the name, and the addresses' top 18 bits.
const BLOCKS = {
  0: ['ADC', 0x4004c000], 2: ['DMA', 0x50000000], 3: ['I2C0', 0x40044000], 4: ['I2C1', 0x40048000],
  5: ['IO_BANK0', 0x40014000], 8: ['PADS_BANK0', 0x4001c000], 10: ['PIO0', 0x50200000],
  11: ['PIO1', 0x50300000], 12: ['PLL_SYS', 0x40028000], 13: ['PLL_USB', 0x4002c000],
  14: ['PWM', 0x40050000], 15: ['RTC', 0x4005c000], 16: ['SPI0', 0x4003c000], 17: ['SPI1', 0x40040000],
  19: ['SYSINFO', 0x40000000], 21: ['TIMER', TIMER], 22: ['UART0', 0x40034000],
  23: ['UART1', 0x40038000], 24: ['USB', 0x50100000, 0x50110000],
};
const BIT_OF_PAGE = new Map(
  Object.entries(BLOCKS).flatMap(([bit, [, ...bases]]) => bases.map((base) => [base >>> 14, +bit])));

function checkPll(name, pll, hz) {
  guard((pll.pwr & 0x29) === 0, `${name} is powered down`);
  const vco = (12e6 / pll.refdiv) * pll.fbdiv;
  guard(vco >= 750e6 && vco <= 1600e6 && pll.frequency === hz, `${name} is not at ${hz / 1e6} MHz`);
}

function checkClocks(mcu) {
  const { clocks } = mcu;
  guard(mcu.peripherals[0x40024].enabled && (clocks.refCtrl & 3) === 2, 'the crystal is not in use');
  checkPll('PLL_SYS', mcu.pllSys, 125e6);
  checkPll('PLL_USB', mcu.pllUsb, 48e6);
  guard(clocks.sysCtrl === 1 && clocks.sysDiv === 0x100, 'clk_sys is not on its PLL');
  guard(clocks.usbCtrl === 0x800 && clocks.usbDiv === 0x100, 'clk_usb is off');
}

function checkFlashInterface(ssi) {
  guard(ssi.ssienr === 1, 'the flash interface is disabled');
  const reads03h = ssi.crtlr0 === 0x001f0300 && ssi.crtlr1 === 0 && ssi.spictlr0 === 0x03000218;
  guard(reads03h && ssi.baudr >= 4 && ssi.baudr % 2 === 0, 'the flash interface is set up wrongly');
}

// Puts every access of the core through the guards. onWrite(address, value) follows each write to
// a peripheral, with any set or clear alias taken off, and onReset(mask) each block's reset.
export function guardAccesses(mcu, { onWrite, onReset }) {
  const resets = mcu.peripherals[RESETS >>> 12];
  resets.reset = 0x1ffffff & ~0x240; // the ROM has woken the flash's pins
  resets.reset_done = ~resets.reset & 0x1ffffff;
  let ticking = false;

  const check = (address, size) => {
    guard(address % size === 0, `unaligned access to 0x${address.toString(16)}`);
    guard(address >= 0x10000000, `access to 0x${address.toString(16)}, in the boot ROM`);
    if (address < 0x14000000) return checkFlashInterface(mcu.peripherals[0x18000]);
    const bit = BIT_OF_PAGE.get(address >>> 14);
    if (bit !== undefined && (resets.reset >> bit) & 1) guard(false, `${BLOCKS[bit][0]} is held in reset`);
    if (address >>> 14 === TIMER >>> 14) guard(ticking, 'the timer has no 1 us tick');
  };
  const inRam = (address, size) => address >= RAM && address < RAM_END && (address & (size - 1)) === 0;

  const { sram, core } = mcu;
  const words = new Uint32Array(sram.buffer);
  const halves = new Uint16Array(sram.buffer);
  const plain = Object.getPrototypeOf(mcu);
  const read = (name, size, view, shift) => (address) => {
    address >>>= 0;
    if (inRam(address, size)) return view[(address - RAM) >> shift];
    check(address, size);
    return plain[name].call(mcu, address);
  };
  core.readUint8 = read('readUint8', 1, sram, 0);
  core.readUint16 = read('readUint16', 2, halves, 1);
  core.readUint32 = read('readUint32', 4, words, 2);

  const writeNarrow = (name, size) => (address, value) => {
    address >>>= 0;
    if (!inRam(address, size)) {
      check(address, size);
      guard(!mcu.findPeripheral(address), `narrow write to register 0x${address.toString(16)}`);
    }
    plain[name].call(mcu, address, value);
  };
  core.writeUint8 = writeNarrow('writeUint8', 1);
  core.writeUint16 = writeNarrow('writeUint16', 2);

  core.writeUint32 = (address, value) => {
    address >>>= 0;
    if (inRam(address, 4)) {
      words[(address - RAM) >> 2] = value;
      if (core.registers[13] < STACK_BOTTOM) guard(false, 'the stack has overflowed');
      return;
    }
    check(address, 4);
    const register = mcu.findPeripheral(address) ? (address & ~0x3000) >>> 0 : address;
    const held = resets.reset;
    if (register === USB_MAIN_CTRL) checkClocks(mcu);
    if (register === WATCHDOG_TICK) ticking = value === 0x20c;
    mcu.writeUint32(address, value);
    if (register === RESETS) {
      resets.reset_done = ~resets.reset & 0x1ffffff;
      onReset(resets.reset & ~held);
    }
    onWrite(register, value);
  };
}
