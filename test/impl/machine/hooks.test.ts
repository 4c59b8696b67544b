import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { withAwaited } from '../../../impl/awaited.js';
import { defineClass } from '../../../impl/scheduler.js';
import { hog, MS, once, play } from '../../support/machine.js';

/** First come, first served, with further hooks. */
const queueClass = (extend) =>
  defineClass({
    name: 'mine',
    position: { replaces: 'other' },
    create(setup) {
      const queue = [];
      const own = extend(setup, queue);
      return {
        enqueue: ({ task }) => queue.push(task),
        pick: () => queue[0],
        ...own,
        dequeue(context) {
          queue.splice(queue.indexOf(context.task), 1);
          own.dequeue?.(context);
        },
      };
    },
  });

test('a timer fires between ticks, once, and not after a cancel or a later start', () => {
  const plugin = queueClass(({ timer }, queue) => {
    const turn = timer(({ cpu }) => {
      queue.push(queue.shift());
      cpu.reschedule();
    });
    const cancelled = timer(() => assert.unreachable('it was cancelled'));
    cancelled.start(MS);
    cancelled.cancel();
    turn.start(0.1 * MS);
    turn.start(0.25 * MS);
    assert.equal([turn.isPending, cancelled.isPending], [true, false]);
    return {};
  });
  assert.is(play({ duration: '3ms', tasks: [hog('a'), hog('b')] }, { plugins: [plugin] }).scheduleMs, 'a 0.25, b 2.75');
});

test("what a timer throws is blamed on its class, and a class cannot log the machine's events", () => {
  const failing = queueClass(({ timer }) => {
    timer(({ cpu }) => cpu.log({ type: 'end', atNs: 0 })).start(0);
    return {};
  });
  const run = () => play({ duration: '3ms', tasks: [hog('a')] }, { plugins: [failing] });
  assert.throws(run, /mine threw in a timer: only the machine logs end events/);
});

test('niceChanged takes the place of release and admit, and dequeue gives its reason', () => {
  const callsWith = (hookNames) => {
    const calls = [];
    const note = (name) => [
      name,
      ({ reason, previousNice }) => calls.push(`${name} ${reason ?? previousNice ?? ''}`.trim()),
    ];
    const plugin = queueClass(() => Object.fromEntries(hookNames.map(note)));
    const tasks = [once('a', [{ setClass: { nice: 5 } }, { sleep: '1ms' }], { nice: 2 })];
    play({ duration: '5ms', tasks }, { plugins: [plugin] });
    return calls.join(', ');
  };
  const hookNames = ['admit', 'release', 'dequeue'];
  assert.is(callsWith(hookNames), 'admit, dequeue move, release, admit, dequeue block, dequeue exit, release');
  assert.is(
    callsWith([...hookNames, 'niceChanged']),
    'admit, dequeue move, niceChanged 2, dequeue block, dequeue exit, release',
  );
});

test('a class hears of a preemption, but not of a block or a yield', () => {
  const notices = [];
  const plugin = queueClass((_, queue) => ({
    yield: () => queue.push(queue.shift()),
    preempted: ({ task, by, cpu }) => notices.push([task.name, by.name, cpu.nowNs / MS]),
  }));
  const tasks = [
    once('polite', [{ run: '1ms' }, { yield: true }]),
    once('busy', [{ run: '3ms' }, { sleep: '1ms' }]),
    once('urgent', [{ run: '1ms' }], { class: 'fifo', start: '2ms' }),
  ];
  play({ duration: '10ms', tasks }, { plugins: [plugin] });
  assert.equal(notices, [['busy', 'urgent', 2]]);
});

test('a blocked task names whom it waits for, through locks, replies and children', () => {
  const tasks = [
    once('holder', [{ acquire: 'pool' }, { fork: 'child' }, { reap: true }, { release: 'pool' }]),
    { name: 'child', template: true, steps: [{ sleep: '1s' }] },
    once('bystander', [{ sleep: '1s' }, { acquire: 'pool' }, { release: 'pool' }]),
    once('owner', [{ lock: 'db' }, { acquire: 'pool' }, { release: 'pool' }, { unlock: 'db' }], { start: '1ms' }),
    once('server', [{ receive: 'request' }, { lock: 'db' }, { send: 'reply' }], { start: '2ms' }),
    once('client', [{ send: 'request' }, { receive: 'reply' }], { start: '3ms' }),
  ];
  let client;
  const observers = [(log) => log.on('spawn', ({ task }) => task.name === 'client' && (client = task))];
  play({ duration: '5ms', semaphores: { pool: 1 }, tasks }, { observers });
  assert.equal(
    [...withAwaited([client])].map(({ name, blockedOn }) => `${name} ${blockedOn?.kind}`),
    ['client channel', 'server mutex', 'owner semaphore', 'holder children', 'child#1 undefined'],
  );
});

test.run();
