// An RP2040 whose core, PIO, timer and pins keep in step, which rp2040js's own loop does not do.
import { boot, readUf2 } from './boot.mjs';
import { guardAccesses } from './guards.mjs';
import { GPIOPinState, RP2040, RPPIO } from './rp2040js.mjs';
import { INPUT_DELAY, Wire } from './world.mjs';

const NS_PER_CYCLE = 8;
const EXCEPTION_CYCLES = 15; // charged for the entry, and again for the return
const PAD_AT_RESET = 0x56;
const PIO_BASES = [0x50200000, 0x50300000];
const [IO_BANK0, PADS_BANK0, ALARM0] = [0x40014000, 0x4001c000, 0x40054010];

export class Chip {
  mcu;
  onPowerUp = []; // each is called with the new mcu
  onWrite = []; // each is called with the address and value of a write to a peripheral
  #image;
  #wires = [];
  #running = false;
  #machines = []; // those that are enabled
  #origin = 0; // the cycle of the last reset
  #coreAt = 0; // when the core's next instruction starts
  #pioAt = 0;
  #lastAt = 0;
  #levels;

  // Connect it, and then call start().
  constructor(world, uf2Path) {
    this.world = world;
    this.#image = readUf2(uf2Path);
    for (let gpio = 0; gpio < 30; gpio++) this.connect(gpio, new Wire(`GP${gpio}`));
    world.chips.push(this);
  }

  connect(gpio, wire) {
    this.#wires[gpio] = wire;
    const deliver = (level) =>
      this.world.after(INPUT_DELAY, () => this.#wires[gpio] === wire && this.#input(gpio, level));
    wire.listen(deliver);
    if (this.#running) {
      deliver(wire.level);
      this.#output(gpio);
    }
    return wire;
  }

  // The RUN pin, in place of start(): low holds the chip in reset.
  connectRun(wire) {
    if (wire.level) this.start();
    wire.listen((level) => this.world.after(INPUT_DELAY, () => (level ? this.start() : this.stop())));
  }

  stop() {
    this.#running = false;
    for (const wire of this.#wires) wire.drive(this, undefined, 0);
  }

  start() {
    if (this.#running) return;
    const mcu = (this.mcu = new RP2040());
    const fail = (...words) => {
      throw new Error(`rp2040js: ${words.join(': ')} (pc 0x${mcu.core.PC.toString(16)})`);
    };
    mcu.logger = { debug() {}, info() {}, warn: fail, error: fail };
    mcu.onBreak = () => fail('breakpoint');
    for (const name of ['exceptionEntry', 'exceptionReturn']) {
      const original = mcu.core[name].bind(mcu.core);
      mcu.core[name] = (argument) => {
        this.#coreAt = Math.max(this.#coreAt, this.world.now) + EXCEPTION_CYCLES;
        original(argument);
      };
    }
    const allLevels = Object.getOwnPropertyDescriptor(RP2040.prototype, 'gpioValues').get;
    Object.defineProperty(mcu, 'gpioValues', { get: () => (this.#levels ??= allLevels.call(mcu)) });
    guardAccesses(mcu, {
      onWrite: (address, value) => this.#written(address, value),
      onReset: (blocks) => this.#resetBlocks(blocks),
    });
    boot(mcu, this.#image);
    this.#origin = this.#coreAt = this.#pioAt = this.world.now;
    this.#running = true;
    this.#resetBlocks(~0);
    mcu.gpio.forEach((pin, gpio) => {
      pin.addListener(() => this.#output(gpio));
      this.#input(gpio, this.#wires[gpio].level);
    });
    for (const listener of this.onPowerUp) listener(mcu);
  }

  #resetBlocks(blocks) {
    const { mcu } = this;
    PIO_BASES.forEach((base, n) => {
      if (!((blocks >> (10 + n)) & 1)) return;
      const pio = new RPPIO(mcu, `PIO${n}`, 7 + 2 * n, n);
      pio.run = () => {}; // it would run free, on a JavaScript timer
      mcu.pio[n] = mcu.peripherals[base >>> 12] = pio;
      pio.checkInterrupts();
    });
    this.#listMachines();
    mcu.gpio.forEach((pin, gpio) => {
      if (blocks & (1 << 5)) pin.ctrl = 0x1f;
      if (blocks & (1 << 8)) pin.padValue = PAD_AT_RESET;
      pin.checkForUpdates();
      this.#output(gpio);
    });
    this.#levels = undefined;
  }

  #listMachines() {
    this.#machines = this.mcu.pio.flatMap((pio) => pio.machines.filter((machine) => machine.enabled));
  }

  #written(address, value) {
    const { mcu } = this;
    if (address >>> 21 === PIO_BASES[0] >>> 21) {
      if (PIO_BASES.includes(address)) this.#listMachines();
      for (const pio of mcu.pio) pio.checkChangedPins();
    } else if (address > PADS_BANK0 && address <= PADS_BANK0 + 4 * 30) {
      this.#levels = undefined;
      this.#output((address - PADS_BANK0) / 4 - 1);
    } else if (address >= IO_BANK0 && address < IO_BANK0 + 8 * 30) {
      this.#levels = undefined;
    } else if (address >= ALARM0 && address < ALARM0 + 16) {
      // rp2040js rounds the wait down. Silicon fires as the count becomes equal.
      const { nanos } = mcu.clock;
      const waitUs = (value - Math.floor(nanos / 1000)) >>> 0 || 2 ** 32;
      const alarm = mcu.peripherals[ALARM0 >>> 12].alarms[(address - ALARM0) / 4];
      alarm.clockAlarm.schedule(1000 * waitUs - (nanos % 1000));
    }
    for (const listener of this.onWrite) listener(address, value);
  }

  // A pad whose output is disabled drives nothing, whatever is behind it.
  #output(gpio) {
    const pin = this.mcu.gpio[gpio];
    const state = pin.outputDisable ? undefined : pin.value;
    const level = state === GPIOPinState.High ? 1 : state === GPIOPinState.Low ? 0 : undefined;
    this.#wires[gpio].drive(this, level, pin.pullupEnabled ? 1 : pin.pulldownEnabled ? 0 : undefined);
  }

  #input(gpio, level) {
    const pin = this.mcu?.gpio[gpio];
    if (!this.#running || pin.rawInputValue === !!level) return;
    this.#levels = undefined;
    pin.setInputValue(!!level);
  }

  #pioIsBusy() {
    for (const machine of this.#machines) if (!machine.waiting) return true;
    return false;
  }

  #nextAfter(now) {
    const { core, clock } = this.mcu;
    let at = core.waiting ? Infinity : Math.max(this.#coreAt, now);
    if (this.#pioIsBusy()) at = Math.min(at, Math.max(this.#pioAt, now));
    const alarm = clock.nextAlarm;
    return alarm ? Math.min(at, this.#origin + Math.ceil(alarm.nanos / NS_PER_CYCLE)) : at;
  }

  // The cycle at which something next happens in the chip by itself.
  nextAt() {
    return this.#running ? this.#nextAfter(Math.max(this.#lastAt, this.world.lastEventAt)) : Infinity;
  }

  // A state machine's count of cycles is used as a debt, so that [delay] takes time.
  #stepPio(now) {
    for (const machine of this.#machines) {
      if (machine.waiting) {
        machine.cycles = 0;
        continue;
      }
      if (machine.cycles <= 0) machine.step();
      machine.cycles--;
    }
    this.mcu.pio[0].checkChangedPins();
    this.mcu.pio[1].checkChangedPins();
    this.#pioAt = now + 1;
  }

  runFrom(start) {
    const { world } = this;
    const { core, clock } = this.mcu;
    for (let now = start; now < world.limit; now = this.#nextAfter(now)) {
      world.now = this.#lastAt = now;
      clock.tick((now - this.#origin) * NS_PER_CYCLE - clock.nanos);
      if (!core.waiting && now >= this.#coreAt) {
        this.#coreAt = now;
        const cycles = core.executeInstruction();
        this.#coreAt += cycles;
      }
      if (now >= this.#pioAt && this.#pioIsBusy()) this.#stepPio(now);
    }
  }
}
