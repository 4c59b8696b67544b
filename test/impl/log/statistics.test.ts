import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Histogram } from '../../../impl/log/histogram.js';
import { hog, MS, play } from '../../support/machine.js';

test('latency runs from waking or preemption to running, and an open wait counts', () => {
  const { task } = play({ duration: '120ms', tasks: [hog('a'), hog('b'), hog('starved', { class: 'idle' })] });
  assert.equal(task('a').latencyNs, { mean: 25.5 * MS, p99: 51 * MS, max: 51 * MS });
  assert.equal(task('b').latencyNs, { mean: 34.5 * MS, p99: 51 * MS, max: 51 * MS });
  assert.is(task('starved').latencyNs.max, 120 * MS);
});

test('figures leave out the warm-up, and the schedule does not', () => {
  const { durationNs, task, scheduleMs } = play({ duration: '100ms', warmup: '40.5ms', tasks: [hog('a'), hog('b')] });
  assert.equal(
    [durationNs, task('a').cpuNs, task('a').billedTicks, task('b').latencyNs.max],
    [59.5 * MS, 10.5 * MS, 11, 10.5 * MS],
  );
  assert.is(scheduleMs, 'a 51, b 49');
});

test('a task that never starts is listed all the same', () => {
  const { tasks } = play({ duration: '1s', tasks: [hog('late', { start: '999.5ms' }), hog('a')] });
  assert.equal(
    tasks.map(({ name, cpuNs }) => [name, cpuNs]),
    [
      ['late', 0],
      ['a', 1000 * MS],
    ],
  );
});

test('a quantile is never low, and at most 1% high', () => {
  const histogram = new Histogram();
  for (let durationNs = 0; durationNs < 100_000; durationNs++) histogram.add(durationNs);
  const { mean, p99, max } = histogram.summary();
  assert.equal([mean, max], [50_000, 99_999]);
  assert.ok(p99 >= 98_999 && p99 <= 98_999 * 1.0101);
  assert.ok(histogram.quantileNs(0.5) >= 49_999 && histogram.quantileNs(0.5) <= 49_999 * 1.0101);
});

test.run();
