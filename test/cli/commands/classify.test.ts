import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { printTrace, saved, TYPING } from '../../scenarios/traces/samples.js';
import { schedcheck } from '../../support/cli.js';

const trace = saved(printTrace(TYPING));

test('prints for the example trace what the manual shows', () => {
  const inDocs = (name) => fileURLToPath(new URL(`../../../docs/${name}`, import.meta.url));
  const { stdout } = schedcheck(['classify', inDocs('example-trace.txt')]);
  assert.match(stdout, /by distance alone/);
  assert.match(readFileSync(inDocs('traces.md'), 'utf8'), stdout);
});

test('takes the display server by pid, and prints JSON', () => {
  const { interactive } = schedcheck(['classify', trace, '--display-server', '200', '--json']).json();
  assert.equal(
    interactive.map(({ pid, name, distance }) => [pid, name, distance]),
    [
      [200, 'Web Content', 0],
      [100, 'Xorg', 2],
      [300, 'rs:main Q:Reg-1', 2],
    ],
  );
});

test.run();
