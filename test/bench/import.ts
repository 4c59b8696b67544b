// Time and memory of importing traces of growing size, beside Node's readline only reading the same lines.
// Usage: node --import tsx test/bench/import.ts [megabytes...]
import { execFileSync } from 'node:child_process';
import { appendFileSync, createReadStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { table } from '../../cli/terminal/table.js';
import { busyMachine } from '../scenarios/traces/busy-machine.js';
import { DIALECTS } from '../scenarios/traces/samples.js';

const LINES_PER_WRITE = 2000;

const JOBS = {
  async readline(trace) {
    await new Promise((resolve) => createInterface({ input: createReadStream(trace) }).on('close', resolve));
  },
  async import(trace, out) {
    await (await import('../../cli/commands/import.js')).run(trace, { out });
  },
  async classify(trace) {
    await (await import('../../cli/commands/classify.js')).run(trace, { displayServer: '1000' });
  },
  async run(_trace, out) {
    const { loadScenario } = await import('../../scenarios/files/load.js');
    (await import('../../scenarios/simulate.js')).simulate(loadScenario(out).scenario);
  },
};

function writeTrace(path, dialect, megabytes) {
  const machine = busyMachine({ seed: 1, tasks: 500, cpus: 4 });
  let lines = 0;
  do {
    const events = Array.from({ length: LINES_PER_WRITE }, machine.next);
    appendFileSync(path, `${events.map(DIALECTS[dialect].line).join('\n')}\n`);
    lines += LINES_PER_WRITE;
  } while (statSync(path).size < megabytes * 1e6);
  return lines;
}

/** Each job has a process to itself, so that the peak memory is its own. */
function measure(job, trace, out) {
  const words = [...process.execArgv, fileURLToPath(import.meta.url), job, trace, out];
  const output = execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe' });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output.trim().split('\n').at(-1));
  return `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round((maxRSS * 1024) / 1e6)} MB`;
}

function row(dialect, megabytes) {
  const folder = mkdtempSync(join(tmpdir(), 'schedcheck-bench-'));
  try {
    const [trace, out] = [join(folder, 'trace.txt'), join(folder, 'scenario.yaml')];
    const lines = writeTrace(trace, dialect, megabytes);
    const results = Object.keys(JOBS).map((job) => measure(job, trace, out));
    return [`${megabytes} MB ${dialect}`, lines.toLocaleString('en-US'), ...results];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const words = process.argv.slice(2);
if (words[0] in JOBS) {
  await JOBS[words[0]](words[1], words[2]);
  console.log(JSON.stringify(process.resourceUsage()));
} else {
  const sizes = words.length > 0 ? words.map(Number) : [37.5, 75, 150];
  const rows = [...sizes.map((size) => row('ftrace', size)), row('trace-cmd, compact', sizes.at(-1))];
  console.log(`CPU time and peak memory; Node ${process.version}, ${cpus()[0].model}\n`);
  console.log(table(rows, { header: ['trace', 'events', ...Object.keys(JOBS)], right: [1, 2, 3, 4, 5] }));
}
