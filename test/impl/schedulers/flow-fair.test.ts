import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DRAW, hog, MS, play, WINDOW, windowAt } from '../../support/machine.js';

const game = (steps = []) => ({ name: 'game', window: WINDOW, steps: [{ run: '5ms' }, DRAW, ...steps] });
const editor = [
  {
    name: 'xterm',
    window: windowAt(100),
    steps: [{ receive: 'input' }, { run: '200us' }, { send: 'keys' }, { receive: 'echo' }, DRAW],
  },
  { name: 'vi', steps: [{ receive: 'keys' }, { run: '300us' }, { send: 'echo' }] },
];

function echoMs(scheduler, keyMs) {
  const tasks = [game(), hog('hog', { count: 10 }), ...editor];
  const { events } = play({ scheduler, duration: '8s', tasks, input: [{ to: 'xterm', at: `${keyMs}ms` }] });
  return (events('drawn', { task: 'xterm' })[0]?.atMs ?? Infinity) - keyMs;
}

test('beside a game and 10 stressers one key is echoed at once, where flow never echoes it', () => {
  assert.is(echoMs('flow', 3500), Infinity);
  for (const keyMs of [0, 3000, 3500, 3999.9, 3999.7, 4019])
    assert.ok(echoMs('flow-fair', keyMs) < 2, `key at ${keyMs} ms`);
});

const SCREENFUL = { x: 0, y: 0, width: 1024, height: 600 };
const heavyGames = {
  'saturates X with images': [{ run: '10ms' }, { draw: { type: 'PutImage', ...SCREENFUL } }],
  'floods X with fills': [{ run: '100us' }, { draw: { type: 'ClearArea', ...SCREENFUL } }],
  'waits for each frame': [{ run: '1ms' }, { draw: { type: 'PutImage', via: 'shm', ...SCREENFUL } }, { sync: true }],
  'computes for long': [{ run: '500ms' }, DRAW],
};

for (const [habit, steps] of Object.entries(heavyGames)) {
  test(`every key is echoed within 100 ms beside a game that ${habit}`, () => {
    const keysMs = Array.from({ length: 12 }, (_, index) => 1638 + 889 * index);
    const tasks = [{ name: 'game', window: SCREENFUL, steps }, hog('hog', { count: 10 }), ...editor];
    const input = [{ to: 'game', rate: 50 }, ...keysMs.map((keyMs) => ({ to: 'xterm', at: `${keyMs}ms` }))];
    const echoes = play({ scheduler: 'flow-fair', duration: '12s', tasks, input }).events('drawn', { task: 'xterm' });
    keysMs.forEach((keyMs, index) => assert.ok(echoes[index].atMs - keyMs < 100, `key at ${keyMs} ms`));
  });
}

test('X ends an epoch early only when every runnable member has had a tick of it', () => {
  const flood = { name: 'flood', window: SCREENFUL, steps: [{ draw: { type: 'PutImage', ...SCREENFUL } }] };
  const { task } = play({ scheduler: 'flow-fair', duration: '9s', warmup: '3s', tasks: [flood, game()] });
  assert.ok(task('game').latencyNs.max < 599 * MS);
});

test('the reserve gives OTHER a twentieth, one tick at a time and in turns', () => {
  const { task } = play({
    scheduler: 'flow-fair',
    duration: '12s',
    warmup: '2s',
    tasks: [game(), hog('hog', { count: 2 })],
  });
  for (const name of ['hog-1', 'hog-2']) assert.ok(Math.abs(task(name).cpuNs - 250 * MS) < 15 * MS);
  assert.ok(task('game').latencyNs.max < 1.1 * MS);
});

test('being picked for a microsecond does not cost a task its place in the reserve', () => {
  const tasks = [game([{ sync: true }, { disk: '1us' }]), hog('hog'), hog('late', { start: '3s', nice: -5 })];
  const { task } = play({ scheduler: 'flow-fair', duration: '10s', warmup: '4s', tasks });
  assert.ok(task('late').cpuNs > 0.9 * task('hog').cpuNs);
});

test('two processes cannot keep a loan alive between them', () => {
  const tasks = [
    { name: 'xterm', window: WINDOW, steps: [{ receive: 'input' }, { send: 'ping' }] },
    { name: 'a', steps: [{ receive: 'ping' }, { run: '5ms' }, { send: 'pong' }] },
    { name: 'b', steps: [{ receive: 'pong' }, { run: '5ms' }, { send: 'ping' }] },
  ];
  const { events } = play({ scheduler: 'flow-fair', duration: '15s', tasks, input: [{ to: 'xterm', at: '100ms' }] });
  assert.equal(
    events('class', { task: 'b' }).map(({ to, atMs }) => [to, Math.floor(atMs)]),
    [
      ['interactive', 105],
      ['other', 13_000],
    ],
  );
});

test('a task that sleeps across every tick is billed all the same', () => {
  const tasks = [{ name: 'dodger', steps: [{ run: '900us' }, { sleep: '1ns' }] }];
  assert.is(play({ scheduler: 'flow-fair', duration: '1s', tasks }).task('dodger').billedTicks, 900);
});

test('a relay of children that each live for less than a tick does not starve its class', () => {
  const tasks = [
    { name: 'first', loop: false, steps: [{ fork: 'link' }] },
    { name: 'link', template: true, loop: false, steps: [{ run: '500us' }, { fork: 'link' }] },
    hog('hog'),
  ];
  const { task } = play({ scheduler: 'flow-fair', duration: '2s', tasks }, { observers: [] });
  assert.ok(task('hog').latencyNs.max < 152 * MS);
  assert.ok(task('link#20'));
});

test('a relay of interactive children that are too brief to be billed still pays into the reserve', () => {
  const tasks = [
    { name: 'shell', window: WINDOW, steps: [{ fork: 'frame' }, { reap: true }] },
    { name: 'frame', template: true, loop: false, steps: [{ run: '800us' }, DRAW] },
    hog('batch'),
  ];
  const { task } = play({ scheduler: 'flow-fair', duration: '4s', warmup: '2s', tasks }, { observers: [] });
  assert.ok(Math.abs(task('batch').cpuNs - 100 * MS) < 6 * MS, `${task('batch').cpuNs}`);
});

const sliceEaters = {
  'a switch takes a whole tick': { overheads: { switch: '1ms' }, tasks: [] },
  'a real-time task wakes just after every tick': {
    overheads: { tick: '10us' },
    tasks: [{ name: 'straddler', class: 'fifo', steps: [{ run: '20us' }, { disk: '980us' }] }],
  },
};

for (const [title, { overheads, tasks }] of Object.entries(sliceEaters)) {
  test(`the reserve serves OTHER although ${title}`, () => {
    const scenario = {
      overheads,
      tasks: [...tasks, hog('client', { window: WINDOW }), hog('batch')],
      input: [{ rate: 10 }],
    };
    const { task } = play({ scheduler: 'flow-fair', duration: '4s', warmup: '2s', ...scenario }, { observers: [] });
    assert.ok(task('batch').cpuNs > task('client').cpuNs / 20);
  });
}

test.run();
