import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DRAW, hog, once, play, WINDOW, windowAt } from '../../support/machine.js';

const FILL = { draw: { type: 'ClearArea', x: 0, y: 0, width: 0, height: 0 } };
const reader = (name, fields) => ({ name, steps: [{ receive: 'input' }, { run: '10us' }], ...fields });

test('X is there only when a task has a window', () => {
  assert.not.ok(play({ duration: '1ms', tasks: [hog('a')] }).task('X'));
  assert.is(play({ duration: '1ms', tasks: [hog('a', { window: WINDOW })] }).task('X').class, 'interactive');
});

test('input goes to its window and to every listener, and costs X time', () => {
  const tasks = [
    reader('a', { window: WINDOW }),
    reader('b', { window: windowAt(100) }),
    reader('wm', { listens: true }),
  ];
  const input = [{ to: 'a', at: '1ms' }, { at: '2ms' }, { to: 'a', click: true, at: '3ms' }, { at: '4ms' }];
  const { events, task } = play({ duration: '5ms', tasks, input });
  assert.equal(
    events('deliver').map(({ clients }) => clients.join()),
    ['a,wm', 'b,wm', 'a,wm', 'a,wm'],
  );
  assert.equal([task('X').cpuNs, task('wm').cpuNs], [80_000, 40_000]);
});

test('drawings are clipped by later windows, until raised or moved clear', () => {
  const steps = [FILL, { move: { x: 25, y: 0 } }, FILL, { raise: true }, FILL, { move: { x: 1000, y: 0 } }, FILL];
  const { events } = play({
    duration: '5ms',
    tasks: [once('under', steps, { window: WINDOW }), reader('over', { window: windowAt(50) })],
  });
  assert.equal(
    events('drawn').map(({ pixels }) => pixels),
    [5000, 2500, 10_000, 2400],
  );
});

test('a closed window uncovers the one below, which gets the focus', () => {
  const tasks = [
    { name: 'under', window: WINDOW, steps: [FILL, { sleep: '3ms' }] },
    once('over', [{ sleep: '2ms' }], { window: WINDOW }),
  ];
  const { events } = play({ duration: '6ms', tasks });
  assert.equal(
    events('drawn').map(({ pixels }) => pixels),
    [0, 10_000],
  );
  assert.is(events('window', { change: 'focus' }).at(-1).client, 'under');
});

test('an image costs X half as much through MIT-SHM, and nothing through DRI', () => {
  const costs = ['socket', 'shm', 'dri'].map((via) => {
    const { task } = play({
      duration: '5ms',
      tasks: [once('a', [{ draw: { type: 'PutImage', ...WINDOW, via } }], { window: WINDOW })],
    });
    return [task('X').cpuNs, task('a').pixelsDrawn];
  });
  assert.equal(costs, [
    [410_000, 10_000],
    [210_000, 10_000],
    [0, 0],
  ]);
});

test('a full socket blocks its client', () => {
  const flooder = { name: 'a', class: 'fifo', window: WINDOW, steps: [DRAW] };
  const { events } = play({ duration: '5us', x: { socketRequests: 3 }, tasks: [flooder] });
  assert.equal([events('request').length, events('block', { task: 'a', cause: 'x' }).length], [3, 1]);
});

test('a remote client gets no report, no edge and no promotion', () => {
  const client = (remote) => ({ name: 'a', window: WINDOW, remote, steps: [{ receive: 'input' }, DRAW] });
  const outcome = (remote) => {
    const { events, task } = play({ duration: '1.5s', tasks: [client(remote)], input: [{ to: 'a', rate: 4 }] });
    return [
      events('report').map(({ inputEvents, outputPixels }) => [inputEvents, outputPixels]),
      events('edge').length > 0,
      task('a').class,
    ];
  };
  assert.equal(outcome(false), [[[4, 400]], true, 'interactive']);
  assert.equal(outcome(true), [[], false, 'other']);
});

test.run();
