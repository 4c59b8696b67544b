import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { loadScenario } from '../../../scenarios/files/load.js';
import { importFile } from '../../../scenarios/traces/import-file.js';
import { busyMachine } from '../../scenarios/traces/busy-machine.js';
import { printTrace, saved, TYPING } from '../../scenarios/traces/samples.js';
import { schedcheck, scratch } from '../../support/cli.js';

const cwd = scratch({ 'trace.gz': gzipSync(printTrace(TYPING)), 'perf.data': 'PERFILE2\0' });

test('imports a gzipped trace and reports its counts', () => {
  const result = schedcheck(['import', 'trace.gz', '--out', 'all.yaml', '--json'], { cwd });
  assert.equal(result.json(), { format: 'ftrace', tasks: 4, switches: 9, wakeups: 5, warnings: [], out: 'all.yaml' });
  assert.is(loadScenario(join(cwd, 'all.yaml')).scenario.tasks[3].name, '->a/0:1 #2-400');
});

test('cuts a trace down, and writes JSON to a .json file', () => {
  const cuts = ['--from', '50us', '--until', '1 ms', '--task', 'xorg', '--task', '200'];
  const result = schedcheck(['import', 'trace.gz', '--out', 'cut.json', ...cuts], { cwd });
  assert.match(result.stdout, /Wrote cut.json from ftrace: 2 tasks, 4 switches, 2 wake-ups/);
  assert.equal(JSON.parse(readFileSync(join(cwd, 'cut.json'), 'utf8')).tasks[0].steps[0], { run: '60us' });
});

test('writes nothing for a binary trace, and never over its input', () => {
  const binary = schedcheck(['import', 'perf.data', '--out', 'none.yaml'], { cwd });
  assert.equal([binary.status, existsSync(join(cwd, 'none.yaml'))], [2, false]);
  assert.match(binary.stderr, /perf script --ns -i perf.data > trace.txt/);
  const same = schedcheck(['import', 'trace.gz', '--out', './trace.gz'], { cwd });
  assert.is(same.status, 2);
  assert.match(same.stderr, /is the file being imported/);
});

test('a violation among the hundreds of tasks of a trace shrinks to two', async () => {
  const machine = busyMachine({ seed: 3, tasks: 250, cpus: 4 });
  const { scenario } = await importFile(saved(printTrace(Array.from({ length: 2500 }, machine.next))));
  assert.ok(scenario.tasks.length > 200);
  for (const task of scenario.tasks.filter(({ nice }) => nice < 0)) {
    Object.assign(task, { class: 'rr', rtPriority: 99, nice: 0 });
  }
  const flags = ['--property', 'fifo-before-rr', '--scheduler', 'linux-2.4', '--out', 'small.yaml'];
  schedcheck(['shrink', saved(JSON.stringify(scenario)), ...flags], { cwd });
  assert.is(loadScenario(join(cwd, 'small.yaml')).scenario.tasks.length, 2);
});

test.run();
