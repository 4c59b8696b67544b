import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn } from './support.js';

test('shares follow the tickets, by chance', () => {
  const tasks = [hog('a'), hog('b', { nice: 10 })];
  const [first, second] = [1, 2].map((seed) => runOn('lottery', '60s', tasks, { seed }).a);
  near(first.share, 2 / 3, 0.02);
  near(second.share, 2 / 3, 0.02);
  assert.not.equal(first.turnsMs, second.turnsMs);
});

test('compensation tickets keep the share of a task that uses a fifth of each quantum', () => {
  const brief = { name: 'brief', steps: [{ run: '2ms' }, { yield: true }] };
  near(runOn('lottery', '60s', [brief, hog('hog')]).brief.share, 0.5, 0.02);
});

test.run();
