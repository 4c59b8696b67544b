import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Clock } from '../../../impl/machine/clock.js';
import { hog, MS, once, play } from '../../support/machine.js';

test('ticks and times convert both ways at every kind of rate, however late', () => {
  for (const hz of [50, 60, 100, 1000, 1024, 19_999, 20_000]) {
    const clock = new Clock(hz);
    for (const tick of [1, 2, hz - 1, hz, hz + 1, 99_999_999]) {
      const timeNs = clock.timeOfNs(tick);
      assert.is(BigInt(timeNs), (BigInt(tick) * 10n ** 9n) / BigInt(hz));
      assert.equal(
        [-1, 0, 1].map((nudgeNs) => clock.tickAtOrAfter(timeNs + nudgeNs)),
        [tick, tick, tick + 1],
      );
      assert.equal(
        [-1, 0, 1].map((nudgeNs) => clock.tickAtOrBefore(timeNs + nudgeNs)),
        [tick - 1, tick, tick],
      );
    }
  }
});

test('the task running at a tick pays for all of it', () => {
  const dodger = { name: 'dodger', class: 'fifo', steps: [{ run: '900us' }, { sleep: '1ns' }] };
  const { task } = play({ duration: '1s', tasks: [dodger, hog('victim')] });
  assert.equal([task('dodger').cpuNs, task('dodger').billedTicks], [900 * MS, 0]);
  assert.equal([task('victim').cpuNs, task('victim').billedTicks], [100 * MS, 1000]);
});

test('a sleep ends on a tick, and a disk wait on time', () => {
  const scheduleOf = (wait) =>
    play({ hz: 100, duration: '30ms', tasks: [once('a', [{ run: '1ms' }, wait, { run: '1ms' }])] }).scheduleMs;
  assert.is(scheduleOf({ sleep: '9ms' }), 'a 1, idle 9, a 1, idle 19');
  assert.is(scheduleOf({ sleep: '9000001ns' }), 'a 1, idle 19, a 1, idle 9');
  assert.is(scheduleOf({ disk: '2.5ms' }), 'a 1, idle 2.5, a 1, idle 25.5');
});

test('after an overrun an absolute timer catches up and a relative one does not', () => {
  const scheduleOf = (mode) => {
    const beat = { repeat: { times: 4, steps: [{ timer: { period: '10ms', mode } }, { run: '1ms' }] } };
    return play({ duration: '60ms', tasks: [once('a', [{ run: '25ms' }, beat])] }).scheduleMs;
  };
  assert.is(scheduleOf('absolute'), 'a 27, idle 3, a 1, idle 9, a 1, idle 19');
  assert.is(scheduleOf('relative'), 'a 26, idle 9, a 1, idle 9, a 1, idle 9, a 1, idle 4');
});

test('an alarm is sent at a tick and arrives when its task next runs', () => {
  const steps = [{ alarm: '4.5ms' }, { runForAlarm: 1 }, { pause: true }];
  const { events, scheduleMs } = play({
    duration: '20ms',
    tasks: [once('a', steps), once('b', [{ run: '7ms' }], { class: 'fifo', start: '2ms' })],
  });
  assert.equal(
    events('alarm').map(({ dueNs, firedNs, atMs }) => [dueNs / MS, firedNs / MS, atMs]),
    [[4.5, 5, 9]],
  );
  assert.is(scheduleMs, 'a 2, b 7, idle 11');
});

test('a spin counts the time for which it was preempted, and a run does not', () => {
  const scheduleOf = (step) =>
    play({ duration: '20ms', tasks: [once('a', [step]), once('b', [{ run: '4ms' }], { class: 'fifo', start: '2ms' })] })
      .scheduleMs;
  assert.is(scheduleOf({ spin: '10ms' }), 'a 2, b 4, a 4, idle 10');
  assert.is(scheduleOf({ run: '10ms' }), 'a 2, b 4, a 8, idle 6');
});

test('overheads are taken from the tasks and counted apart', () => {
  const overheads = { tick: '7us', switch: '2us', classify: '2ms' };
  const { overheadNs, idleNs, task } = play({ duration: '2.5s', overheads, tasks: [hog('a')] });
  assert.is(overheadNs, 2500 * 7000 + 2000 + 2 * 2 * MS);
  assert.equal([idleNs, task('a').cpuNs], [0, 2500 * MS - overheadNs]);
});

test.run();
