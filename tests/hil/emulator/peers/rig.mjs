// The real UF2 in an emulated Pico, with a PC on its USB and wires where a board would be.
import assert from 'node:assert/strict';
import { Chip } from '../harness/chip.mjs';
import { BUILD } from '../harness/rp2040js.mjs';
import { UsbHost } from '../harness/usb-host.mjs';
import { MS, Wire, World } from '../harness/world.mjs';
import * as link from './link.mjs';

export const UF2 = `${BUILD}/dongle/packsim-dongle.uf2`;
const { ROLE, ACTIVE_LOW, OPEN_DRAIN } = link;

// gpio, role, index, flags
const SPI_PINS = { mosi: [16, ROLE.mosi], cs: [17, ROLE.cs], sck: [18, ROLE.sck], miso: [19, ROLE.miso] };
const I2C_PINS = { sda: [4, ROLE.sda], scl: [5, ROLE.scl] };
const DSG_PIN = { dsg: [11, ROLE.afeOutput, 1] };
const BOARD_PINS = {
  reset: [2, ROLE.output, 0, ACTIVE_LOW | OPEN_DRAIN], button: [3, ROLE.output, 1],
  gate: [7, ROLE.input, 1], led: [26, ROLE.input, 9],
};
const PULLED_UP = ['cs', 'miso', 'sda', 'scl', 'reset'];

export class Rig {
  world = new World();
  wires = {};
  heard = [];
  values = {}; // of the next set
  setPeriod = 0; // cycles; 0 sends none
  setsSent = 0;
  #sequence = 0;

  constructor(uf2 = UF2) {
    this.chip = new Chip(this.world, uf2);
    this.usb = new UsbHost(this.chip);
    for (const [name, [gpio]] of Object.entries({ ...SPI_PINS, ...I2C_PINS, ...DSG_PIN, ...BOARD_PINS })) {
      this.wires[name] = this.chip.connect(gpio, new Wire(name, +PULLED_UP.includes(name)));
    }
    const reader = new link.Reader();
    this.usb.onData = (bytes) => this.heard.push(...reader.take(bytes));
    this.chip.start();
    this.descriptors = this.world.finish(this.usb.plugIn());
    this.world.spawn(this.#sendSets());
  }

  *#sendSets() {
    for (let sentAt = 0; ; yield MS) {
      if (this.setPeriod && this.world.now - sentAt >= this.setPeriod) {
        sentAt = this.world.now;
        this.sendSet();
      }
    }
  }

  send(type, payload = [], version = link.VERSION) {
    this.usb.write(link.frame(type, this.#sequence++, payload, version));
  }

  sendSet(changes = {}) {
    this.setsSent++;
    this.send(link.SET, link.set({ ...this.values, ...changes }));
  }

  all(type) {
    return this.heard.filter((message) => message.type === type);
  }

  // The next message of a type.
  expect(type, timeout = 20 * MS) {
    const from = this.heard.length;
    const find = () => this.heard.slice(from).find((message) => message.type === type);
    this.world.until(find, timeout, type);
    return find();
  }

  hello(nonce = 7) {
    this.send(link.HELLO, [nonce, 0, 0, 0]);
    return this.expect('identity');
  }

  stats() {
    this.send(link.QUERY);
    return this.expect('stats');
  }

  // Prepares a case in which cell n is at 3.3 V + n mV.
  configure(config) {
    const hasFets = !config.chip.startsWith('ltc');
    const bus = /i2c|^sh/.test(config.chip) ? I2C_PINS : SPI_PINS;
    const pins = Object.values({ ...bus, ...BOARD_PINS, ...(hasFets && DSG_PIN) });
    const gates = [[0, 0, 0], [1 << 1, hasFets ? 1 << 1 : 0, 0], [0, 0, 0]];
    this.setPeriod = 0;
    this.send(link.CONFIGURE, link.config({ pins, gates, ...config }));
    assert.equal(this.expect('verdict').refusal, 0);
    this.values = { cellsUv: Array.from({ length: config.cells }, (_, i) => 3301000 + 1000 * i) };
    return this;
  }

  start(config) {
    this.configure(config).sendSet({ atNs: 0 });
    this.expect('edge');
    return this;
  }

  assertRunning() {
    assert.deepEqual(this.all('halted'), []);
  }
}
