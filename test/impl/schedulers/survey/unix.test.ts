import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, runOn } from './support.js';

test('a newcomer runs until its usage has caught up with what is left of the old one', () => {
  // Load 1 leaves 2/3 of a second's 100 ticks; the next 100 ms boundary after 66 is 70.
  const { late } = runOn('unix', '2s', [hog('old'), hog('late', { start: '1s' })]);
  assert.is(late.turnsMs[0], 700);
});

test('usage decays more slowly under load', () => {
  // Each task uses 20 ticks a second. Load 0.2 keeps 2/7 of the usage, and load 5 keeps 10/11.
  const idler = { name: 'light', steps: [{ run: '200ms' }, { sleep: '800ms' }] };
  const catchUpMs = (tasks) => runOn('unix', '11s', [...tasks, hog('late', { start: '10s' })]).late.turnsMs[0];
  assert.is(catchUpMs([idler]), 100);
  assert.is(catchUpMs([hog('hog', { count: 5 })]), 1000);
});

test.run();
