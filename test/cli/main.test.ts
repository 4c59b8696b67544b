import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { parseShard, parseTimeMs } from '../../cli/flags/verify.js';
import { simulate } from '../../properties/index.js';
import { schedcheck, scratch, startSchedcheck } from '../support/cli.js';

const busy = {
  duration: '10s',
  tasks: [
    { name: 'a', class: 'fifo', steps: [{ run: '500us' }, { sleep: '100us' }] },
    { name: 'b', class: 'rr', rtPriority: 2, steps: [{ run: '1s' }] },
    { name: 'c', steps: [{ run: '1s' }] },
  ],
};
const cwd = scratch({ 'busy.json': JSON.stringify(busy), 'my-class.ts': 'my own work' });

test('bad usage and bad input exit 2 without a stack trace', () => {
  for (const words of [['verfy'], ['verify', '--runs', '0'], ['run', 'absent.yaml']]) {
    const { status, stdout, stderr } = schedcheck(words, { cwd });
    assert.equal([status, stdout], [2, '']);
    assert.match(stderr, /^error: /);
    assert.not.match(stderr, /\n\s+at /);
  }
});

test('times need a unit, and shards count from 1', () => {
  assert.equal(['10m', '1.5 s', '2H'].map(parseTimeMs), [600_000, 1500, 7_200_000]);
  assert.equal(parseShard('2/4'), { index: 2, count: 4 });
  for (const text of ['10', '0s', 'soon']) assert.throws(() => parseTimeMs(text), /unit/);
  for (const text of ['0/4', '5/4', '2']) assert.throws(() => parseShard(text), /from 1 to n/);
});

test('run prints all that simulate returns, however long, with the flags applied', () => {
  const { stdout, json } = schedcheck(['run', 'busy.json', '--json', '--schedule', '--hz', '2000'], { cwd });
  assert.ok(stdout.length > 500_000);
  assert.equal(json(), simulate({ ...busy, hz: 2000 }, { schedule: true }));
});

test('a reader that leaves early causes no error', async () => {
  const child = startSchedcheck(['run', 'busy.json', '--schedule'], { cwd });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  assert.equal([await once(child, 'close'), stderr], [[0, null], '']);
});

test('shrink saves a smaller counterexample', () => {
  const words = ['shrink', 'busy.json', '--property', 'fifo-before-rr', '--scheduler', 'linux-2.4', '--json'];
  const { status, json } = schedcheck([...words, '--out', 'small.json'], { cwd });
  assert.equal([status, json().tasksBefore, json().tasks], [0, 3, 2]);
  assert.is(JSON.parse(readFileSync(join(cwd, 'small.json'), 'utf8')).violates.property, 'fifo-before-rr');
});

test('init leaves a file that exists alone', () => {
  const { json } = schedcheck(['init', '--json'], { cwd });
  assert.equal(json(), { written: [join('.github', 'workflows', 'schedcheck.yml')], kept: ['my-class.ts'] });
  assert.is(readFileSync(join(cwd, 'my-class.ts'), 'utf8'), 'my own work');
});

test.run();
