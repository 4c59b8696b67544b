import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../../support/cli.js';

const scenario = 'duration: 1s\ntasks: [{ name: a, steps: [run: 1ms, disk: 1ms] }]\n';
const cwd = scratch({ 'a.yaml': scenario });

test('standard output holds the workload alone, and --out the same', () => {
  const piped = schedcheck(['export', 'a.yaml', '--format', 'rt-app'], { cwd });
  assert.equal(Object.keys(piped.json().tasks), ['a']);
  assert.match(piped.stderr, 'A disk wait becomes a sleep.');
  const report = schedcheck(['export', 'a.yaml', '--out', 'a.json', '--json'], { cwd }).json();
  assert.equal([report.format, report.threads, report.out, report.approximations.length], ['rt-app', 1, 'a.json', 2]);
  assert.is(readFileSync(join(cwd, 'a.json'), 'utf8'), piped.stdout);
});

test('it will not overwrite its input', () => {
  assert.is(schedcheck(['export', 'a.yaml', '--out', './a.yaml'], { cwd }).status, 2);
  assert.is(readFileSync(join(cwd, 'a.yaml'), 'utf8'), scenario);
});

test.run();
