import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn, window } from './support.js';

const hogs = hog('hog', { count: 3, start: '1ms' });

test('a warped thread runs a burst at once and in one piece', () => {
  const player = { name: 'player', window, steps: [{ sleep: '200ms' }, { run: '30ms' }] };
  const longestMs = (warpMs) => Math.max(...runOn('bvt', '2s', [player, hogs], { options: { warpMs } }).player.turnsMs);
  assert.is(runOn('bvt', '2s', [player, hogs]).player.waitMs, 0);
  assert.is(longestMs(50), 30);
  assert.ok(longestMs(0) < 30);
});

test('what is borrowed is paid back: a warp does not raise the share', () => {
  near(runOn('bvt', '20s', [hog('warped', { window }), hogs]).warped.share, 0.25, 0.005);
});

test('a thread runs until it is past the next by the allowance', () => {
  assert.equal(runOn('bvt', '70ms', [hog('a'), hog('b')]).a.turnsMs, [10, 20]);
});

test.run();
