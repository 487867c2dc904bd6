// The whole suite through the link, against the dongle's portable logic with host firmware behind it.
// HIL_BOARDS names the boards, or is "all".
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { BUILD } from '../harness/rp2040js.mjs';
import { run, scratch, withDongle } from '../peers/packsim.mjs';
import { check } from './check.mjs';

const ALL = fs.readdirSync('models/boards').map((file) => file.replace('.json', ''));
const named = process.env.HIL_BOARDS || 'seplos-v3';
const PATHS = (process.env.HIL_SCENARIOS || 'scenarios').split(' ');

for (const id of named === 'all' ? ALL : named.split(' ')) {
  await check(`on ${id}, each case of the suite is skipped or has the host's verdict`, async () => {
    // A virtual dongle has a GPIO for every signal.
    const board = `${scratch}/${id}-wired.json`;
    // Only a BQ76952 brings the board the terminal voltage that its diagnoses need.
    const { afe } = JSON.parse(fs.readFileSync(`models/boards/${id}.json`));
    const blind = afe.startsWith('bq76952') ? '' : '"diagnosis": {"fets": false, "current_sensor": false}, ';
    fs.writeFileSync(board, `{"based_on": "${id}", ${blind}"dongle": ${fs.readFileSync('tests/hil/boards/pins.json')}}`);
    const { status, cases, text } = await withDongle(
      (dongle, host) => [`${BUILD}/emulator/virtual_dongle`, dongle, host, board, `${BUILD}/firmware/reference.so`],
      (options) => run(...PATHS, '--board', board, '--longest', '400d', ...options));
    assert(status <= 1, text);
    const played = cases.filter(({ verdict }) => verdict !== 'skipped');
    // A scenario for another board fails on this one, and must do so on both targets.
    const unpassed = played.filter(({ verdict }) => verdict !== 'passed');
    const onHost = run(...PATHS, '--board', board, '--jobs', '1').cases;
    const differing = played.filter(({ number, verdict, failure }) =>
      verdict !== onHost[number - 1].verdict || failure?.line !== onHost[number - 1].failure?.line);
    assert.deepEqual(differing.map(({ name }) => name), [], text);
    assert(played.length > cases.length / 3, `only ${played.length} of ${cases.length} cases were played`);
    const nSkippedOnHost = onHost.filter(({ verdict }) => verdict === 'skipped').length;
    return `${played.length - unpassed.length} passed, ${unpassed.length} failed as on the host, ` +
      `${nSkippedOnHost} skipped as on the host, ${cases.length - played.length - nSkippedOnHost} skipped for the dongle`;
  });
}
