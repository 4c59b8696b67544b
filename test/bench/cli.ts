// Measures the compiled command in wall-clock time, so it needs an idle machine with two cores.
// Usage: npm run build && node --import tsx test/bench/cli.ts [path of main.js]
import { spawnSync } from 'node:child_process';
import { availableParallelism, loadavg } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { table } from '../../cli/terminal/table.js';
import { scratch } from '../support/cli.js';

const main = resolve(process.argv[2] ?? fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url)));
const RUNS = 20_000;

function medianMs(repeats, words) {
  const timesMs = Array.from({ length: repeats }, () => {
    const startMs = performance.now();
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: scratch(), encoding: 'utf8' });
    if (status !== 0) throw new Error(`${words.join(' ')} exited ${status}\n${stderr}`);
    return performance.now() - startMs;
  });
  return timesMs.sort((a, b) => a - b)[Math.floor(repeats / 2)];
}

function searchMs(workers) {
  return medianMs(1, [main, 'verify', 'no-starvation', '--runs', String(RUNS), '--workers', String(workers)]);
}

console.log(`${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)} at the start, Node ${process.version}\n`);
const [bareMs, helpMs] = [medianMs(15, ['-e', '']), medianMs(15, [main, '--help'])];
const [oneMs, twoMs] = [searchMs(1), searchMs(2)];
const rows = [
  ['node alone, median of 15', `${bareMs.toFixed(0)} ms`, ''],
  ['schedcheck --help, median of 15', `${helpMs.toFixed(0)} ms`, 'at most 150 ms'],
  [`verify no-starvation, ${RUNS} runs, 1 worker`, `${(oneMs / 1000).toFixed(1)} s`, ''],
  ['the same, 2 workers', `${(twoMs / 1000).toFixed(1)} s`, ''],
  ['speed-up', `${(oneMs / twoMs).toFixed(2)} x`, 'at least 1.7 x'],
];
console.log(table(rows, { header: ['', 'measured', 'target'], right: [1] }));
