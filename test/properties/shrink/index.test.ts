import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { countTasks, shrink } from '../../../properties/shrink/index.js';
import { plainerNumbers } from '../../../properties/shrink/number-edits.js';
import { validateScenario } from '../../../scenarios/format/validate.js';
import { simulate } from '../../../scenarios/simulate.js';

const failure = (kind = '') => ({ property: 'planted', kind, atNs: 0 });
const when = (fails) => (scenario) => (fails(scenario) ? failure() : undefined);
const shrunk = (scenario, violationIn, options = {}) =>
  shrink({ scenario, violation: violationIn(scenario) }, { violationIn, ...options });

const window = { x: 13, y: 27, width: 333, height: 217 };
const busy = {
  scheduler: 'linux-2.4',
  duration: '1234ms',
  seed: 77,
  tasks: [
    { name: 'term', window, steps: [{ receive: 'input' }, { send: 'keys' }, { fork: 'job' }] },
    { name: 'job', template: true, loop: false, steps: [{ run: '3ms' }] },
    { name: 'a', class: 'fifo', rtPriority: 7, start: '17ms', steps: [{ run: '1730us' }, { sleep: '9ms' }] },
    { name: 'hog', count: 5, nice: 3, steps: [{ run: { min: '2ms', max: '7ms' } }] },
    { name: 'b', class: 'rr', rtPriority: 31, steps: [{ repeat: { times: 3, steps: [{ spin: '77ms' }] } }] },
  ],
  input: [{ to: 'term', rate: 7 }],
  channels: { keys: { capacity: 3 } },
};
const starvesFifo = when((scenario) => {
  const { tasks } = simulate(scenario);
  return (
    tasks.some((task) => task.class === 'fifo' && task.latencyNs.max > 5e6) && tasks.some((task) => task.class === 'rr')
  );
});

test('leaves only what the violation needs, in round numbers', () => {
  const { scenario, isMinimal } = shrunk(busy, starvesFifo);
  assert.ok(isMinimal);
  assert.equal(Object.keys(scenario), ['scheduler', 'duration', 'tasks']);
  assert.equal(
    scenario.tasks.map(({ name }) => name),
    ['a', 'b'],
  );
  assert.equal(scenario.tasks[1].steps, [{ run: '1s' }]);
  assert.match(scenario.duration, /^[67]ms$/);
});

test('is deterministic, ends at a fixed point, and reports only valid scenarios', () => {
  const seen = [];
  const first = shrunk(busy, starvesFifo, { onSmaller: ({ scenario }) => seen.push(validateScenario(scenario)) });
  assert.equal(seen.at(-1), first.scenario);
  assert.equal(shrunk(busy, starvesFifo), first);
  assert.equal(shrunk(first.scenario, starvesFifo).scenario, first.scenario);
});

test('does not slip into another kind of violation', () => {
  const { scenario } = shrunk(busy, (each) => failure(countTasks(each) >= 3 ? 'crowd' : 'other'));
  assert.is(countTasks(scenario), 3);
});

test('keeps the smallest so far when it is stopped', () => {
  let found = 0;
  const result = shrunk(busy, starvesFifo, { onSmaller: () => found++, shouldStop: () => found === 2 });
  assert.is(result.isMinimal, false);
  assert.is(found, 2);
  assert.ok(starvesFifo(result.scenario));
});

test('takes the links out of a chain', () => {
  const relay = (from, to) => ({ name: `${from}-${to}`, steps: [{ receive: from }, { send: to }] });
  const tasks = [
    { name: 'source', steps: [{ sleep: '1ms' }, { send: 'a' }] },
    relay('a', 'b'),
    relay('b', 'c'),
    { name: 'sink', steps: [{ receive: 'c' }, { run: '1ms' }] },
  ];
  const hears = when((scenario) => {
    const waits = scenario.tasks.some(({ name, steps }) => name === 'sink' && 'receive' in (steps[0] ?? {}));
    return waits && simulate(scenario).tasks.some(({ name, cpuNs }) => name === 'sink' && cpuNs > 0);
  });
  assert.is(countTasks(shrunk({ duration: '10ms', tasks }, hears).scenario), 2);
});

test('brings 100 tasks and 10,000 steps down in a few hundred runs', () => {
  const tasks = Array.from({ length: 100 }, (_, task) => ({
    name: `t${task}`,
    steps: Array.from({ length: 100 }, (__, step) =>
      task % 45 === 20 && step === 61 ? { yield: true } : { run: '17us' },
    ),
  }));
  const twoYield = when(
    (scenario) => scenario.tasks.filter(({ steps }) => steps.some((step) => step.yield)).length > 1,
  );
  const { scenario, runs } = shrunk({ duration: '1s', tasks }, twoYield);
  assert.is(countTasks(scenario), 2);
  assert.ok(scenario.tasks.every(({ steps }) => steps.length <= 2));
  assert.ok(runs < 300, `${runs} runs`);
});

test("starts with the generator's own shrinking", () => {
  const named = (id) => ({ duration: '1ms', tasks: [{ name: `t${id}`, steps: [{ run: '1ms' }] }] });
  const arbitrary = fc.integer({ min: 1, max: 99 }).map(named, () => 50);
  const value = new fc.Value(named(50), undefined);
  const { scenario } = shrunk(
    value.value,
    when(({ tasks }) => tasks.length > 0),
    { generated: { arbitrary, value } },
  );
  assert.is(scenario.tasks[0].name, 't1');
});

test('takes the last slow step out of a loop only in a short run', () => {
  const game = {
    duration: '1ms',
    tasks: [{ name: 'game', steps: [{ run: '5ms' }, { run: '1us' }, { sleep: '1ms' }] }],
  };
  const keepsFast = when(({ tasks }) => tasks[0]?.steps.some(({ run }) => run === '1us'));
  const stepsLeft = (keepsPace) => shrunk(game, keepsFast, { keepsPace }).scenario.tasks[0].steps;
  assert.equal(stepsLeft(true), [{ run: '1ms' }, { run: '1us' }]);
  assert.equal(stepsLeft(false), [{ run: '1us' }]);
  const needsTime = (scenario) => (scenario.duration === '3s' ? keepsFast(scenario) : undefined);
  assert.is(shrunk({ ...game, duration: '3s' }, needsTime).scenario.tasks[0].steps.length, 2);
});

test('slows a loop of drawings down before it makes them small', () => {
  const draw = { type: 'PutImage', x: 0, y: 0, width: 300, height: 200 };
  const viewer = { duration: '3s', tasks: [{ name: 'viewer', window, steps: [{ draw }] }] };
  const draws = when(({ duration, tasks }) => duration === '3s' && tasks[0]?.steps.some((step) => step.draw));
  const [work, drawing] = shrunk(viewer, draws).scenario.tasks[0].steps;
  assert.equal([work, drawing.draw.type], [{ run: '1ms' }, 'ClearArea']);
});

test('rounding always comes to an end', () => {
  const ends = (start, ideal) => {
    let value = start;
    for (let step = 0; step < 500 && value !== undefined; step++) value = plainerNumbers(value, ideal).at(-1);
    return value === undefined;
  };
  fc.assert(fc.property(fc.integer(), fc.constantFrom(0, 100, 1e6), ends), { seed: 1 });
});

test.run();
