import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inputToScreen } from '../../../properties/catalogue/input-to-screen.js';
import { judge } from '../../../properties/judge.js';
import { countTasks, shrink } from '../../../properties/shrink/index.js';
import { compileScenario } from '../../../scenarios/format/compile.js';
import { DRAW, hog, play, scheduler, windowAt } from '../../support/machine.js';

const game = { name: 'game', window: windowAt(0), steps: [{ run: '10ms' }, DRAW] };
const LONG = { run: '500ms' };
const editor = (steps) => ({ name: 'editor', window: windowAt(200), steps: [{ receive: 'input' }, ...steps, DRAW] });
const locked = (mutex, ...steps) => [{ lock: mutex }, ...steps, { unlock: mutex }];
const job = (name, steps, fields = {}) => ({ name, steps: [...steps, { sleep: '1s' }], ...fields });

const dependencies = {
  'a mutex': { tasks: [job('indexer', locked('db', LONG)), editor(locked('db'))] },
  'a mutex that an IDLE task holds': {
    tasks: [job('indexer', locked('db', LONG), { class: 'idle' }), editor(locked('db'))],
    loadStart: '10ms',
  },
  'two mutexes in a row': {
    tasks: [job('backup', locked('disk', LONG)), job('indexer', locked('db', ...locked('disk'))), editor(locked('db'))],
  },
  'a semaphore': {
    tasks: [
      job('indexer', [{ acquire: 'db' }, LONG, { release: 'db' }]),
      editor([{ acquire: 'db' }, { release: 'db' }]),
    ],
    semaphores: { db: 1 },
  },
  'a producer': { tasks: [job('producer', [LONG, { send: 'data' }]), editor([{ receive: 'data' }])] },
  'a condition': {
    tasks: [
      job('producer', [LONG, { signal: 'ready' }]),
      editor(locked('m', { wait: { condition: 'ready', mutex: 'm' } })),
    ],
  },
  'a server that waits for a mutex': {
    tasks: [
      job('indexer', locked('db', LONG)),
      { name: 'server', steps: [{ receive: 'request' }, ...locked('db'), { send: 'reply' }] },
      editor([{ send: 'request' }, { receive: 'reply' }]),
    ],
  },
  'a child': {
    tasks: [
      editor([{ fork: 'command' }, { reap: true }]),
      { name: 'command', template: true, loop: false, steps: [{ run: '2s' }] },
    ],
  },
  'its own long computation': { tasks: [editor([{ run: '2s' }])] },
};

const desktop = ({ tasks, loadStart = '0s', ...rest }, input = [{ to: 'editor', at: '3s' }]) => ({
  duration: '15s',
  tasks: [...tasks, { ...game, start: loadStart }, hog('hog', { count: 10, start: loadStart })],
  input,
  ...rest,
});

const violationOn = (name, scenario) => judge(compileScenario(scenario), scheduler(name), [inputToScreen])[0].violation;

function echoesMs(scenario) {
  const { events } = play({ ...scenario, scheduler: 'flow-fair' });
  const drawings = events('drawn', { task: 'editor' });
  return events('input').map(({ atMs }, index) => (drawings[index]?.atMs ?? Infinity) - atMs);
}

for (const [title, parts] of Object.entries(dependencies)) {
  test(`a key whose answer needs ${title} is lost on flow, and answered on flow-fair`, () => {
    const scenario = desktop(parts);
    assert.match(violationOn('flow', scenario)?.message ?? 'no violation', 'the input at 3000 ms is not yet drawn');
    assert.is(violationOn('flow-fair', scenario), undefined);
    assert.ok(echoesMs(scenario)[0] < 5000);
  });
}

test('in steady typing beside an indexer, flow-fair echoes every key within 0.6 s', () => {
  const typing = [{ to: 'editor', rate: 8, from: '3s', until: '14s' }];
  assert.ok(Math.max(...echoesMs(desktop(dependencies['a mutex'], typing))) < 600);
});

test('a key is followed through a task that does not wait for the answer', () => {
  const tasks = [
    { name: 'editor', window: windowAt(200), steps: [{ receive: 'input' }, { send: 'jobs' }] },
    { name: 'worker', steps: [{ receive: 'jobs' }, { run: '1s' }, { send: 'frames' }] },
    { name: 'viewer', window: windowAt(400), steps: [{ receive: 'frames' }, DRAW] },
  ];
  assert.match(violationOn('flow', desktop({ tasks })).message, 'worker waited');
  assert.is(violationOn('flow-fair', desktop({ tasks })), undefined);
});

test('work that ends in no drawing, and time asleep, delay no answer', () => {
  const silent = { name: 'editor', window: windowAt(200), steps: [{ receive: 'input' }, { run: '2s' }] };
  assert.is(violationOn('flow', desktop({ tasks: [silent] })), undefined);
  const sleepy = { duration: '9s', tasks: [editor([{ sleep: '8s' }]), hog('hog')], input: [{ at: '0s' }] };
  assert.is(violationOn('flow', sleepy), undefined);
});

test('an IDLE task is INTERACTIVE only while it is waited for', () => {
  const { events } = play({ ...desktop(dependencies['a mutex that an IDLE task holds']), scheduler: 'flow-fair' });
  const [raised, returned] = events('class', { task: 'indexer' });
  assert.equal([raised.to, Math.floor(raised.atMs), returned.to], ['interactive', 3000, 'idle']);
  assert.is(returned.atMs, events('wake', { task: 'editor', cause: 'lock' })[0].atMs);
});

test('a lock held among many hogs shrinks to one hog, by holding it for longer', () => {
  const indexer = { name: 'indexer', steps: locked('db', { run: '200ms' }) };
  const tasks = [indexer, hog('hog', { count: 8 }), editor(locked('db'))];
  const scenario = { duration: '5s', tasks, input: [{ at: '0s' }] };
  const violationIn = (each) => violationOn('linux-2.4', each);
  assert.is(countTasks(shrink({ scenario, violation: violationIn(scenario) }, { violationIn }).scenario), 3);
});

test.run();
