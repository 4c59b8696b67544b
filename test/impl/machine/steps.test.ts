import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { hog, once, play } from '../../support/machine.js';

const run = (ms) => ({ run: `${ms}ms` });
const fifo = (rtPriority) => ({ class: 'fifo', rtPriority });
const scheduleOf = (tasks, fields = {}) => play({ duration: '10ms', tasks, ...fields }).scheduleMs;

test('messages queue, and a full channel blocks its sender', () => {
  const tasks = [
    once('from', [{ send: 'c' }, { send: 'c' }, { send: 'c' }, run(1)], fifo(2)),
    once('to', [{ receive: 'c' }, run(2)], { loop: 3 }),
  ];
  assert.is(scheduleOf(tasks), 'from 1, to 6, idle 3');
  assert.is(scheduleOf(tasks, { channels: { c: { capacity: 1 } } }), 'to 2, from 1, to 4, idle 3');
});

test('a mutex goes to the longest waiter, whatever its priority', () => {
  const section = [{ lock: 'm' }, run(3), { unlock: 'm' }];
  const tasks = [
    once('a', section),
    once('b', section, { ...fifo(1), start: '1ms' }),
    once('c', section, { ...fifo(2), start: '2ms' }),
  ];
  assert.is(scheduleOf(tasks), 'a 3, b 3, c 3, idle 1');
});

test('a signal wakes one waiter, a broadcast all, and neither is remembered', () => {
  const waiter = once('w', [{ lock: 'm' }, { wait: { condition: 'c', mutex: 'm' } }, { unlock: 'm' }, run(1)], {
    count: 2,
    start: '1ms',
  });
  const waker = (step, start) => once('waker', [step], { start });
  assert.is(scheduleOf([waiter, waker({ signal: 'c' }, '2ms')]), 'idle 2, w-1 1, idle 7');
  assert.is(scheduleOf([waiter, waker({ broadcast: 'c' }, '2ms')]), 'idle 2, w-1 1, w-2 1, idle 6');
  assert.is(scheduleOf([waiter, waker({ broadcast: 'c' }, '0ms')]), 'idle 10');
});

test('a semaphore remembers its releases', () => {
  const tasks = [once('giver', [{ release: 's' }]), { name: 'taker', steps: [{ acquire: 's' }, run(1)] }];
  assert.is(scheduleOf(tasks, { semaphores: { s: 2 } }), 'taker 3, idle 7');
});

test('a barrier holds everyone until the last arrives', () => {
  const steps = [{ barrier: { name: 'b', parties: 2 } }, run(1)];
  assert.is(
    scheduleOf([once('early', steps), once('late', steps, { start: '4ms' })]),
    'idle 4, late 1, early 1, idle 4',
  );
});

test('a fork splits the counter and passes on the class', () => {
  const tasks = [
    once('parent', [{ fork: 'child' }, run(1000)], { class: 'kthread' }),
    hog('child', { template: true }),
  ];
  const { scheduleMs, task } = play({ duration: '102ms', tasks });
  assert.is(scheduleMs, 'child#1 26, parent 76');
  assert.is(task('child#1').class, 'kthread');
});

test('reap waits for a child, and exec replaces the steps', () => {
  const tasks = [
    once('parent', [{ fork: 'child' }, { reap: true }, { reap: true }, run(1)]),
    once('child', [{ sleep: '2ms' }, { exec: 'image' }, run(5)], { template: true }),
    once('image', [run(3), { exit: true }, run(5)], { template: true }),
  ];
  assert.is(scheduleOf(tasks), 'idle 2, child#1 3, parent 1, idle 4');
});

test('yield gives way to an equal', () => {
  for (const fields of [{}, fifo(1), { class: 'rr' }]) {
    const tasks = [once('a', [{ run: '500us' }, { yield: true }, run(1)], fields), once('b', [run(2)], fields)];
    assert.is(scheduleOf(tasks), 'a 0.5, b 2, a 1, idle 6.5');
  }
});

test('sched_setparam moves a task at once', () => {
  assert.is(
    scheduleOf([once('a', [run(2), { setClass: { class: 'idle' } }, run(2)], fifo(1)), once('b', [run(3)])]),
    'a 2, b 3, a 2, idle 3',
  );
});

test('a range is drawn from the seed, and from nothing else', () => {
  const tasks = [{ name: 'a', steps: [{ run: { min: '100us', max: '900us' } }, { sleep: '1ns' }] }];
  assert.is(scheduleOf(tasks, { seed: 1 }), scheduleOf(tasks, { seed: 1 }));
  assert.is.not(scheduleOf(tasks, { seed: 1 }), scheduleOf(tasks, { seed: 2 }));
});

test('what only shows at run time is refused, naming the task', () => {
  const pingPong = [
    { name: 'ping', steps: [{ send: 'there' }, { receive: 'back' }] },
    { name: 'pong', steps: [{ receive: 'there' }, { send: 'back' }] },
  ];
  const quietly = (tasks) => () => play({ duration: '1s', tasks }, { observers: [] });
  assert.throws(quietly(pingPong), /task p[io]ng is in a loop of steps that takes no time/);
  assert.throws(
    quietly([{ name: 'tiny', steps: [{ run: '1ns' }] }]),
    /task tiny goes past the limit of 20,000,000 steps/,
  );
  const bomb = [
    { name: 'bomb', class: 'fifo', steps: [{ run: '1us' }, { fork: 'child' }] },
    hog('child', { template: true }),
  ];
  assert.throws(quietly(bomb), /task bomb forks past the limit/);
});

test('a decoder that is too slow shows some frames and loses the rest', () => {
  const framesAt = (decodeMs) => {
    const tasks = [
      { name: 'decoder', steps: [{ decodeFrame: { movie: 'm', ...run(decodeMs) } }] },
      { name: 'viewer', class: 'fifo', steps: [{ awaitFrame: 'm' }, { showFrame: { movie: 'm' } }] },
    ];
    return play({ duration: '5.01s', warmup: '1s', tasks, movies: { m: { fps: 25, start: '100ms' } } }).task('viewer')
      .frames;
  };
  assert.equal(framesAt(10), { shown: 100, dropped: 0 });
  assert.equal(framesAt(80), { shown: 50, dropped: 50 });
});

test.run();
