// Runs a named check and counts it. Arguments on the command line pick checks by their words.
const wanted = process.argv.slice(2);
const counts = { passed: 0, failed: 0 };

export async function check(name, body) {
  if (wanted.length && !wanted.some((words) => name.includes(words))) return;
  try {
    const figures = await body();
    console.log(`ok    ${name}${figures ? `\n        ${figures}` : ''}`);
    counts.passed++;
  } catch (error) {
    console.log(`FAIL  ${name}\n${error.stack.replace(/^/gm, '        ')}`);
    counts.failed++;
  }
}

process.on('beforeExit', () => {
  console.log(`${process.argv[1].split('/').pop()}: ${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 || counts.passed === 0 ? 1 : 0;
});
