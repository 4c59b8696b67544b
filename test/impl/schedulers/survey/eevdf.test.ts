import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn } from './support.js';

test('a heavy task stays within one request of its share, where stride lets it run ahead', () => {
  const tasks = [hog('heavy', { nice: -20 }), hog('light', { nice: 18, count: 20 })];
  const longestMs = (scheduler) => Math.max(...runOn(scheduler, '2s', tasks).heavy.turnsMs);
  near(runOn('eevdf', '2s', tasks).heavy.share, 0.5, 10 / 2000);
  assert.ok(longestMs('eevdf') <= 20);
  assert.ok(longestMs('stride') >= 190);
});

test('exiting does not cancel a debt, so a stream of children cannot starve a light task', () => {
  const child = { name: 'child', template: true, loop: false, steps: [{ run: '5ms' }] };
  const parent = { name: 'parent', steps: [{ fork: 'child' }, { reap: true }] };
  assert.ok(runOn('eevdf', '5s', [parent, child, hog('light', { nice: 15 })]).light.share > 0.05);
});

test.run();
