import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, near, runOn } from './support.js';

test('tickets of 3 : 2 : 1 are met exactly in every six quanta', () => {
  const tasks = [hog('a', { nice: -10 }), hog('b'), hog('c', { nice: 10 })];
  for (const duration of ['60ms', '120ms', '6s']) {
    const { a, b, c } = runOn('stride', duration, tasks);
    assert.equal([a.share, b.share, c.share], [3 / 6, 2 / 6, 1 / 6]);
  }
});

test('sleeping earns no credit', () => {
  const sleeper = { name: 'sleeper', steps: [{ sleep: '1s' }, { run: '10s' }] };
  near(runOn('stride', '2s', [sleeper, hog('hog')], { warmup: '1s' }).sleeper.share, 0.5, 0.02);
});

test.run();
