import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn } from './support.js';

test('equals take turns of 100 ms', () => {
  assert.equal(runOn('bsd-4.4', '400ms', [hog('a'), hog('b')]).b.turnsMs, [100, 100]);
});

test('a task that sleeps across every fourth tick is never charged, as it is under unix', () => {
  const dodger = { name: 'dodger', steps: [{ run: '29ms' }, { timer: '40ms' }] };
  const share = (scheduler) =>
    runOn(scheduler, '20s', [hog('hog', { count: 3 }), dodger], { hz: 100, warmup: '5s' }).dodger.share;
  near(share('bsd-4.4'), 29 / 40, 0.01);
  assert.ok(share('unix') < 0.5);
});

test('nice is added to the usage at each decay', () => {
  // After a second alone the old task keeps 66 ticks plus its nice, which the newcomer must use to reach its queue.
  const catchUpMs = (nice) =>
    runOn('bsd-4.4', '2s', [hog('old', { nice }), hog('late', { nice, start: '1s' })]).late.turnsMs[0];
  assert.equal([catchUpMs(0), catchUpMs(10)], [600, 800]);
});

test.run();
