import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { measure } from '../../../scenarios/experiments/measurement.js';
import { correlation, distribution, quantile } from '../../../scenarios/experiments/numbers.js';

const hog = { name: 'hog', app: 'stresser' };

test('quanta, bills and waits of a schedule that can be worked out on paper', () => {
  // Each 10 ms: the sleeper runs for 0.5 ms from a tick, and the hog for the other 9.5 ms.
  const sleeper = { name: 'sleeper', class: 'fifo', rtPriority: 2, steps: [{ run: '500us' }, { timer: '10ms' }] };
  const run = measure({ duration: '2s', warmup: '1s', tasks: [sleeper, { ...hog, class: 'fifo' }] });
  assert.is(run.quantaPerSecond('sleeper'), 100);
  assert.equal([...new Set(run.quantaMs('hog'))], [9.5]);
  assert.equal([run.billingRatio('sleeper'), run.billingRatio('hog')], [0, 10 / 9.5]);
  assert.equal([run.voluntaryPercent('sleeper'), run.voluntaryPercent('hog')], [100, 0]);
  assert.equal([run.waitingPercent('sleeper'), run.waitingPercent('hog')], [0, 5]);
});

test('being displaced by a task that one has woken is voluntary', () => {
  const reader = { name: 'reader', class: 'fifo', steps: [{ receive: 'pipe' }, { run: '1ms' }] };
  const writer = { name: 'writer', class: 'fifo', steps: [{ run: '2ms' }, { send: 'pipe' }] };
  const run = measure({ duration: '900ms', tasks: [{ ...reader, rtPriority: 2 }, writer] });
  assert.is(run.voluntaryPercent('writer'), 100);
});

test('a starved task waits all the time, and has no mean latency', () => {
  const run = measure({ duration: '1s', tasks: [hog, { name: 'boss', app: 'stresser', class: 'fifo' }] });
  assert.is(run.waitingPercent('hog'), 100);
  assert.ok(Number.isNaN(run.meanLatencyMs('hog')));
});

test('quantiles, distributions and correlation', () => {
  assert.equal(
    [0, 0.5, 0.51, 1].map((share) => quantile([1, 2, 3, 4], share)),
    [1, 2, 3, 4],
  );
  assert.equal(distribution([5, 5, 5, 9]), [
    { x: 5, y: 0 },
    { x: 5, y: 75 },
    { x: 9, y: 100 },
  ]);
  assert.is(correlation([1, 2, 3], [1, 3, 2]).toFixed(6), '0.500000');
});

test.run();
