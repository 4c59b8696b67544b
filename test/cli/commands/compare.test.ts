import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { builtInSchedulers } from '../../../impl/schedulers/index.js';
import { simulate } from '../../../scenarios/simulate.js';
import { schedcheck, scratch } from '../../support/cli.js';

const movie = {
  duration: '4s',
  warmup: '2s',
  tasks: [
    { name: '<b>&movie', app: 'xine' },
    { name: 'constructor', steps: [{ run: '1s' }] },
    { name: 'hog', app: 'stresser', count: 4 },
  ],
};
const cwd = scratch({
  'movie.json': JSON.stringify(movie),
  'stack.json': JSON.stringify({ ...movie, stack: [{ at: '1s', remove: 'rr' }], options: { edgeSlots: 3 } }),
  'rt-app.json': '{ "tasks": { "worker": { "run": 1000, "sleep": 3000 } }, "global": { "duration": 1 } }',
  'first.mjs': `import { defineScheduler } from 'schedcheck';
    export default defineScheduler({ name: 'first', create() {
      const queue = new Set();
      return { enqueue: ({ task }) => queue.add(task), dequeue: ({ task }) => queue.delete(task), pick: () => [...queue][0] };
    } });`,
});
const compare = (...words) => schedcheck(['compare', ...words], { cwd });

test('the table and the page set the chosen schedulers side by side, and names stay text', () => {
  const { status, stdout } = compare('movie.json', '--scheduler', 'linux-2.4,flow', '--html', 'page.html');
  assert.is(status, 0);
  assert.match(stdout, /frames lost +linux-2\.4 +flow\n<b>&movie\/display +[1-9]\d+\.\d% +0\.0%\n/);
  const page = readFileSync(join(cwd, 'page.html'), 'utf8');
  assert.is(page.match(/<svg /g).length, 3);
  assert.match(page, '>constructor</text>');
  assert.not.match(page, '<b>');
});

test("--json has simulate's result for every scheduler", () => {
  const expected = builtInSchedulers.map(({ name }) => ({
    scheduler: name,
    ...simulate({ ...movie, scheduler: name }),
  }));
  assert.equal(compare('movie.json', '--json').json(), { ok: true, results: expected, skipped: [] });
});

test('an rt-app file runs on a plug-in', () => {
  const { results } = compare('rt-app.json', '--plugin', 'first.mjs', '--scheduler', 'first', '--json').json();
  assert.equal([results.length, results[0].scheduler, results[0].tasks[0].cpuNs], [1, 'first', 250e6]);
});

test('a scheduler that cannot run the scenario is left out aloud, or refused if it was asked for', () => {
  const all = compare('stack.json', '--json');
  assert.equal(
    all.json().skipped.map(({ scheduler }) => scheduler),
    ['linux-2.4'],
  );
  assert.match(all.stderr, /option edgeSlots does not apply to unix/);
  assert.match(all.stderr, /linux-2\.4 is left out: .*no stack/);
  const asked = compare('stack.json', '--scheduler', 'flow', '--scheduler', 'linux-2.4');
  assert.is(asked.status, 2);
  assert.match(asked.stderr, /stack\.json, on linux-2\.4: .*no stack/);
});

test.run();
