// The RP2040's USB controller as the bus sees it, a transaction at a time. rp2040js keeps the
// registers; its own handling of buffers, which takes anything and at once, is replaced here.
import { guard } from './guards.mjs';
import { US } from './world.mjs';

const [USB_RAM, USB] = [0x50100000, 0x50110000];
const [MUXING, SOF_RD, INT_SOF] = [USB + 0x74, 0x48, 1 << 17];
const [FULL, DATA1, STALL, AVAILABLE, LENGTH] = [1 << 15, 1 << 13, 1 << 11, 1 << 10, 0x3ff];
const [ENABLED, REPORT_EACH] = [1 << 31, 1 << 29];
const SETTLE_CYCLES = 4; // more than a cycle of the controller's 48 MHz
const E15_FROM = 800 * US;

export const [NAK, STALLED] = ['NAK', 'STALL'];

// A slot is twice the endpoint's number, and 1 more for OUT.
export class UsbDevice {
  onArmed = () => {};
  #world;
  #mcu;
  #muxing = 0;
  #frameAt = 0;
  #prepared = [];

  constructor(chip) {
    this.#world = chip.world;
    chip.onPowerUp.push((mcu) => this.#adopt(mcu));
    chip.onWrite.push((address, value) => {
      if (address === MUXING) this.#muxing = value;
      if (address >= USB_RAM + 0x80 && address < USB_RAM + 0x100) {
        this.#controlWritten((address - USB_RAM - 0x80) / 4, value);
      }
    });
  }

  #adopt(mcu) {
    const usb = mcu.usbCtrl;
    const read = usb.readUint32.bind(usb);
    this.#mcu = mcu;
    usb.DPRAMUpdated = () => {};
    usb.readUint32 = (offset) => {
      if (offset === SOF_RD) {
        usb.intRaw &= ~INT_SOF;
        usb.checkInterrupts();
      }
      return read(offset);
    };
  }

  #controlWritten(slot, value) {
    const { now } = this.#world;
    if (!(value & AVAILABLE)) {
      this.#prepared[slot] = { value, at: now };
      return;
    }
    const before = this.#prepared[slot];
    this.#prepared[slot] = undefined;
    guard(before?.value === (value & ~AVAILABLE) && now - before.at >= SETTLE_CYCLES,
      'AVAILABLE was set together with the rest of a buffer control word');
    guard(!(value & FULL) === (slot % 2 === 1), 'FULL must be set on IN buffers, and only on those');
    const isBulkIn = slot % 2 === 0 && slot > 0 && ((this.#word(4 * slot) >> 26) & 3) === 2;
    guard(!isBulkIn || now - this.#frameAt < E15_FROM, 'bulk IN was armed late in a frame (E15)');
    this.onArmed();
  }

  #word(offset) {
    return this.#mcu.usbDPRAMView.getUint32(offset, true);
  }

  get isEnabled() {
    return (this.#mcu.usbCtrl.mainCtrl & 3) === 1;
  }

  busReset() {
    const usb = this.#mcu.usbCtrl;
    guard(usb.sieCtrl & (1 << 16), 'D+ has no pull-up');
    guard(this.#muxing === 0x9, 'the on-chip PHY is not selected');
    guard((usb.usbPwr & 0xc) === 0xc, 'VBUS is not overridden');
    usb.sieStatus |= 1 << 19;
    usb.sieStatusUpdated();
  }

  startOfFrame() {
    const usb = this.#mcu.usbCtrl;
    this.#frameAt = this.#world.now;
    usb.intRaw |= INT_SOF;
    usb.checkInterrupts();
  }

  #checkAddress(address) {
    const own = this.#mcu.usbCtrl.addrEndp & 0x7f;
    guard(own === address, `the device has address ${own} when the host uses ${address}`);
  }

  setup(address, packet) {
    this.#checkAddress(address);
    this.#mcu.usbCtrl.epStallArm = 0;
    this.#mcu.usbCtrl.sendSetupPacket(packet);
  }

  // What a token would get now: NAK, STALLED, or undefined for a buffer.
  refusal(slot) {
    const usb = this.#mcu.usbCtrl;
    const setUp = slot < 2 ? usb.sieCtrl | ENABLED : this.#word(4 * slot);
    guard(setUp & ENABLED && setUp & REPORT_EACH, `endpoint ${slot >> 1} is not enabled`);
    const control = this.#word(0x80 + 4 * slot);
    if (control & STALL && (slot >= 2 || (usb.epStallArm >> slot) & 1)) return STALLED;
    return control & AVAILABLE ? undefined : NAK;
  }

  // Sends bytes, or fetches them if there are none. Call it only if there is no refusal.
  transact(address, slot, data1, bytes) {
    this.#checkAddress(address);
    const { usbDPRAM, usbDPRAMView, usbCtrl } = this.#mcu;
    const control = this.#word(0x80 + 4 * slot);
    const offset = slot < 2 ? 0x100 : this.#word(4 * slot) & 0xffc0;
    guard(!!(control & DATA1) === data1, `endpoint ${slot >> 1} has the wrong one of DATA0 and DATA1`);
    guard(!bytes || bytes.length <= (control & LENGTH), 'an OUT buffer is too short');
    if (bytes) usbDPRAM.set(bytes, offset);
    const done = bytes ? (control & ~LENGTH) | FULL | bytes.length : control & ~FULL;
    usbDPRAMView.setUint32(0x80 + 4 * slot, done & ~AVAILABLE, true);
    usbCtrl.indicateBufferReady(slot >> 1, slot % 2 === 1);
    return bytes ?? usbDPRAM.slice(offset, offset + (control & LENGTH));
  }
}
