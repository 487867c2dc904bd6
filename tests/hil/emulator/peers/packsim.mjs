// The real packsim program, and the processes that play a dongle for it.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILD } from '../harness/rp2040js.mjs';

export const scratch = fs.mkdtempSync(`${os.tmpdir()}/packsim-hil-`);
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

export function packsim(...words) {
  const { status, stdout, stderr } = spawnSync(`${BUILD}/packsim`, words, { encoding: 'utf8', maxBuffer: 1 << 26 });
  return { status, text: stdout + stderr };
}

export function run(...words) {
  const report = `${scratch}/report.json`;
  fs.rmSync(report, { force: true });
  const result = packsim('run', ...words, '--quiet', '--json', report);
  assert(fs.existsSync(report), result.text);
  return { ...result, cases: JSON.parse(fs.readFileSync(report)).cases };
}

// Starts command(dongle, host, ready), waits for readyFile, and gives use() its options.
export async function withDongle(command, use, readyFile = 'dongle') {
  const folder = fs.mkdtempSync(`${scratch}/`);
  const [program, ...words] = command(`${folder}/dongle`, `${folder}/host`, `${folder}/ready`);
  const child = spawn(program, words, { stdio: 'inherit' });
  const ended = once(child, 'exit');
  try {
    while (!fs.existsSync(`${folder}/${readyFile}`) && child.exitCode === null) await sleep(10);
    return use(['--dongle', `${folder}/dongle`, '--host-port', `${folder}/host`, '--patience', '2min']);
  } finally {
    child.kill();
    await ended;
  }
}

// The largest difference between the response times of two plays of one case, in seconds.
export function worstDifference(one, other, counts = () => true) {
  const differences = one.expectations.map((expectation, i) =>
    ('response_s' in expectation && counts(expectation) ? Math.abs(expectation.response_s - other.expectations[i].response_s) : 0));
  return Math.max(0, ...differences);
}
