import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch, startSchedcheck } from '../support/cli.js';

const search = ['verify', 'fifo-before-rr', '--scheduler', 'linux-2.4', '--runs', '60', '--seed', '5'];
const saved = '.schedcheck/fifo-before-rr.linux-2.4.yaml';

const propertyFile = (watch) => `import fc from 'fast-check'; import { defineProperty } from 'schedcheck';
  const scenario = { duration: '2ms', tasks: [...'abcdefgh'].map((name) => ({ name, steps: [{ run: '1ms' }] })) };
  export default defineProperty({ name: 'mine', workloads: { name: 'eight', arbitrary: () => fc.constant(scenario) },
    watch(run) { ${watch} } });`;

/** Resolves once the stream has shown the text. */
function seeing(stream, text) {
  return new Promise((resolve, reject) => {
    let seen = '';
    stream.on('data', (chunk) => (seen += chunk).includes(text) && resolve(seen));
    stream.on('end', () => reject(new Error(`never saw "${text}" in:\n${seen}`)));
  });
}

test('a failure is explained, saved and replayed, and is the same for any workers and shards', () => {
  const cwd = scratch();
  const whole = schedcheck([...search, '--workers', '3', '--reporter', 'json=whole.json', '--reporter', 'github'], {
    cwd,
    env: { GITHUB_STEP_SUMMARY: 'summary.md', CI: 'true' },
  });
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  assert.is(whole.status, 1, whole.stderr);
  assert.match(whole.stdout, /^✗ fifo-before-rr on linux-2.4, run \d+ of 60, shrunk.* 2\b[^]*█ running[^]*\n::error /);
  assert.match(whole.stdout, `  schedcheck replay ${saved}\n`);
  assert.not.match(whole.stdout, '\u001b');
  assert.match(read('summary.md'), '1 failed');

  const elsewhere = scratch();
  for (const index of [1, 2]) {
    const { stdout } = schedcheck([...search, '--workers', '1', '--shard', `${index}/2`, '--json']);
    writeFileSync(join(elsewhere, `${index}.json`), stdout);
  }
  const merged = schedcheck(['merge', '2.json', '1.json', '--json'], { cwd: elsewhere });
  assert.equal([merged.status, merged.stdout], [1, read('whole.json')]);
  assert.is(readFileSync(join(elsewhere, saved), 'utf8'), read(saved));

  assert.is(schedcheck(['replay', saved], { cwd }).status, 1);
  assert.equal(schedcheck(['replay', saved, '--scheduler', 'flow', '--json'], { cwd }).json().ok, true);
});

test("a plug-in's printing stays out of the JSON", () => {
  const cwd = scratch({ 'p.ts': propertyFile(`console.log('chatter'); run.reached('always');`) });
  const { status, stderr, json } = schedcheck(['verify', '--plugin', 'p.ts', '--runs', '2', '--json', '--stats'], {
    cwd,
  });
  assert.is(status, 0, stderr);
  assert.equal(json().results, [{ name: 'mine', scheduler: 'flow', status: 'passed', runs: 2, method: 'search' }]);
  assert.equal(json().stats.generators[0].tasks, { min: 8, median: 8, max: 8 });
  assert.match(stderr, 'chatter');
});

test('Ctrl-C keeps the smallest counterexample so far', async () => {
  const watch = `const size = run.workload.tasks.length;
    globalThis.hasSeenFour ||= size === 4;
    if (size >= 4) return run.fail('four tasks or more');
    if (!globalThis.hasSeenFour) return;
    console.error('stalling'); for (const until = Date.now() + 100; Date.now() < until; );`;
  const cwd = scratch({ 'p.ts': propertyFile(watch) });
  const child = startSchedcheck(['verify', 'mine', '--plugin', 'p.ts', '--workers', '1'], { cwd });
  const report = seeing(child.stdout, 'schedcheck replay');
  await seeing(child.stderr, 'stalling');
  child.kill('SIGINT');
  assert.equal(await once(child, 'close'), [130, null]);
  assert.match(await report, '4 tasks, not shrunk to the end');
  assert.is(readFileSync(join(cwd, '.schedcheck/mine.flow.yaml'), 'utf8').match(/name:/g).length, 4);
});

test('--watch runs again when a file that the plug-in imports is saved', async () => {
  const plugin = `import { message } from './text.js'; ${propertyFile('run.fail(message);')}`;
  const cwd = scratch({ 'p.ts': plugin, 'text.ts': `export const message = 'first words';` });
  const child = startSchedcheck(['verify', '--plugin', 'p.ts', '--watch', '--no-shrink', '--workers', '1'], { cwd });
  try {
    assert.match(await seeing(child.stdout, 'Watching'), 'first words');
    writeFileSync(join(cwd, 'text.ts'), `export const message = 'second words';`);
    assert.match(await seeing(child.stdout, 'Watching'), 'second words');
  } finally {
    child.kill('SIGINT');
    await once(child, 'close');
  }
});

test.run();
