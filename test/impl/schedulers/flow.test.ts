import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { defineClass } from '../../../impl/scheduler.js';
import { FifoClass } from '../../../impl/schedulers/classes/fifo-class.js';
import { levelQuantumTicks, niceQuantumTicks } from '../../../impl/schedulers/quanta.js';
import { DRAW, hog, MS, once, play, WINDOW } from '../../support/machine.js';

const editor = [
  {
    name: 'xterm',
    window: WINDOW,
    steps: [{ receive: 'input' }, { run: '200us' }, { send: 'keys' }, { receive: 'echo' }, DRAW],
  },
  { name: 'vi', steps: [{ receive: 'keys' }, { run: '300us' }, { send: 'echo' }] },
];
const typing = [{ to: 'xterm', rate: 8 }];

test('quanta halve to a floor, and keep their duration at other rates', () => {
  const levels = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  assert.equal(
    levels.map((level) => levelQuantumTicks(level, 1000)),
    [200, 100, 50, 25, 12, 6, 3, 2, 2],
  );
  assert.equal(
    levels.map((level) => levelQuantumTicks(level, 100)),
    [20, 10, 5, 2, 1, 1, 1, 1, 1],
  );
  assert.equal([niceQuantumTicks(0, 100), niceQuantumTicks(0, 1000), niceQuantumTicks(0, 20_000, 0.1)], [6, 51, 3]);
});

test('typing into vi gives X, xterm and vi 200, 100 and 50 ticks, and 50 stressers do not delay it', () => {
  const stressers = hog('hog', { count: 50 });
  for (const tasks of [
    [...editor, stressers],
    [stressers, ...editor],
  ]) {
    const { task } = play({ duration: '10s', warmup: '3s', tasks, input: typing });
    assert.equal(
      ['X', 'xterm', 'vi', 'hog-1'].map((name) => task(name).quantum),
      [200, 100, 50, null],
    );
    assert.ok(task('vi').cpuNs >= 56 * 0.3 * MS && task('vi').latencyNs.max < MS);
  }
});

test('an editor that is left alone goes back to OTHER', () => {
  const { events } = play({ duration: '8s', tasks: editor, input: [{ ...typing[0], until: '1s' }] });
  assert.equal(
    events('class', { task: 'vi' }).map(({ to, atMs }) => [to, atMs]),
    [
      ['interactive', 1000],
      ['other', 5000],
    ],
  );
});

test('the stack runs its classes from the top', () => {
  const tasks = ['idle', 'other', 'kthread', 'rr', 'fifo'].map((name) =>
    once(`${name}-task`, [{ run: '1ms' }], { class: name }),
  );
  assert.is(
    play({ duration: '5ms', tasks }).scheduleMs,
    'fifo-task 1, rr-task 1, kthread-task 1, other-task 1, idle-task 1',
  );
});

test('sched_setparam does not refill an interactive task', () => {
  const greedy = { name: 'greedy', window: WINDOW, steps: [{ run: '10ms' }, DRAW, { setClass: { nice: 0 } }] };
  const honest = { name: 'honest', window: { ...WINDOW, x: 100 }, steps: [{ run: '10ms' }, DRAW] };
  const { task } = play({ duration: '5s', warmup: '1s', tasks: [greedy, honest] });
  assert.ok(Math.abs(task('greedy').cpuNs - task('honest').cpuNs) < 200 * MS);
});

const urgent = (create) => defineClass({ name: 'urgent', position: { above: 'fifo' }, create });

test('a class can be inserted and removed during a run', () => {
  const scenario = {
    duration: '30ms',
    tasks: [hog('special', { class: 'urgent' }), hog('kernel', { class: 'kthread' })],
    stack: [
      { at: '10ms', insert: 'urgent' },
      { at: '15ms', remove: 'urgent' },
    ],
  };
  assert.is(play(scenario, { plugins: [urgent(() => new FifoClass())] }).scheduleMs, 'kernel 10, special 5, kernel 15');
});

test('a class that throws, lacks a hook or picks a blocked task is named', () => {
  const scenario = {
    duration: '5ms',
    tasks: [{ name: 'a', class: 'urgent', steps: [{ run: '1ms' }, { sleep: '1ms' }] }],
  };
  const playWith = (hooks) => () => play(scenario, { plugins: [urgent(() => Object.assign(new FifoClass(), hooks))] });
  assert.throws(playWith({ tick: () => JSON.parse('') }), /^urgent threw in tick/);
  assert.throws(playWith({ pick: undefined }), /^urgent has no pick hook/);
  assert.throws(playWith({ dequeue() {} }), /^urgent picked a, which is blocked/);
});

test.run();
