import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck } from '../../support/cli.js';

test('--json reports each kill', () => {
  const run = schedcheck(['mutants', 'no-clipping', '--json']);
  const { total, killed, results } = run.json();
  assert.equal([run.status, total, killed, results[0].killedBy], [0, 1, 1, 'hidden-window']);
});

test('a survivor fails the command', () => {
  const { status, stdout } = schedcheck(['mutants', 'real-time-promoted', '--runs', '1']);
  assert.is(status, 1);
  assert.match(stdout, /real-time-promoted survived/);
});

test('a misspelt mutant is bad usage', () => {
  const { status, stderr } = schedcheck(['mutants', 'no-cliping']);
  assert.is(status, 2);
  assert.match(stderr, /Did you mean "?no-clipping/);
});

test.run();
