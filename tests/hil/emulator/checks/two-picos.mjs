// The real packsim program plays the suite's own files on two emulated Picos: dongle and board.
import assert from 'node:assert/strict';
import { BUILD } from '../harness/rp2040js.mjs';
import { packsim, run, withDongle, worstDifference } from '../peers/packsim.mjs';
import { check } from './check.mjs';

const FIRMWARE_PERIOD_S = 0.1;
const COMPARATOR_TOLERANCE_S = 2e-6;
// Each set costs the emulator as much as a millisecond of all else, so most checks send fewer.
const SPARING = ['--period', '10ms'];

const boardFile = (name) => ['--board', `tests/hil/boards/${name}.json`];
const onPicos = (flashed, use, ...faults) => withDongle((dongle, host, ready) => [
  `${BUILD}/emulator/on_pty`, host, 'sh', '-c', 'exec "$@" 4<&3', 'sh',
  `${BUILD}/emulator/on_pty`, dongle, process.execPath, 'tests/hil/emulator/two-picos.mjs',
  `${BUILD}/pico-board/${flashed}.uf2`, ready, ...faults], use, 'ready');

const PROTECTIONS = [
  ['overvoltage with its release', 'scenarios/voltage/overvoltage.json', '1/3', FIRMWARE_PERIOD_S],
  ['over-temperature', 'scenarios/temperature/each-sensor.json', '3/4', FIRMWARE_PERIOD_S],
  ['a short circuit', 'scenarios/current/short-circuit.json', '1/1', COMPARATOR_TOLERANCE_S],
];
const isTrip = ({ condition }) => condition.startsWith('not fet.');

for (const [what, file, shard, tolerance] of PROTECTIONS) {
  await check(`${what} passes, and trips when it does on the host`, () => onPicos('quick', (options) => {
    const words = [file, '--shard', shard, ...boardFile('quick')];
    const [host, real] = [run(...words), run(...words, ...options, ...SPARING)];
    assert.deepEqual([host.status, real.status], [0, 0], host.text + real.text);
    const [[onHost], [onPico]] = [host.cases, real.cases];
    assert(onPico.expectations.some((expectation) => isTrip(expectation) && expectation.times_met > 0));
    const [trips, all] = [worstDifference(onHost, onPico, isTrip), worstDifference(onHost, onPico)];
    assert(trips <= tolerance, `the trips differ by ${trips} s`);
    return `trips differ by up to ${(1e3 * trips).toFixed(4)} ms, any response by ${(1e3 * all).toFixed(1)} ms; ` +
      `values up to ${(1e3 * onPico.lateness.values_s).toFixed(2)} ms late`;
  }));
}

await check('a board with its overvoltage protection disabled fails', () => onPicos('unprotected', (options) => {
  const { status, text, cases } = run('scenarios/voltage/overvoltage-release-by-discharge.json', '--shard', '1/2',
    ...boardFile('quick'), ...options, ...SPARING);
  assert.equal(status, 1, text);
  assert.match(cases[0].failure.expected, /^not fet\.charge within/);
}));

await check('a board without its reset wire is an error', () => onPicos('quick', (options) => {
  const { status, text } = run('scenarios/current/short-circuit.json', ...boardFile('quick'), ...options, ...SPARING);
  assert.equal(status, 3, text);
  assert.match(text, /went on talking while held in reset/);
}, 'no-reset-wire'));

await check('doctor finds an I2C board and its host port sound, with a set every millisecond', () => onPicos('i2c', (options) => {
  const { status, text } = packsim('doctor', ...boardFile('i2c'), '--duration', '1.6s', ...options);
  assert.equal(status, 0, text);
  assert.match(text, /clock +[23]\d\d kHz/);
  assert.match(text, /host port .* answers/);
}));
