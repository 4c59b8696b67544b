import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { builtInSchedulers } from '../../../impl/schedulers/index.js';
import { validateScenario } from '../../../scenarios/format/validate.js';
import { everyStep, refusal } from './samples.js';

const run = { run: '1ms' };
const window = { x: 0, y: 0, width: 10, height: 10 };
const task = { name: 'a', steps: [run] };
const top = (fields) => ({ duration: '1s', tasks: [task], ...fields });
const withTask = (fields, ...others) => top({ tasks: [{ ...task, ...fields }, ...others] });
const withSteps = (...steps) => withTask({ steps });
const template = (name, ...steps) => ({ name, template: true, steps });
const image = { type: 'PutImage', ...window };

const refused: [scenario: unknown, message: RegExp][] = [
  [[], /^a scenario is a mapping/],
  [{ tasks: [] }, /^duration: is missing/],
  [{ duraton: '1s', tasks: [] }, /^duraton: unknown key\. Did you mean "duration"\?/],
  [top({ Duration: '2s' }), /^Duration: "duration" is given twice/],
  [top({ version: 2, novelty: 1 }), /^version: 2 is newer.*Upgrade/],
  [top({ duration: 10 }), /^duration: 10 has no unit/],
  [top({ duration: '0s' }), /^duration: must be more than 0s/],
  [top({ duration: '5001s', hz: 20_000 }), /^duration: .*100,000,000 ticks.*at most 5000s/],
  [top({ hz: 49 }), /^hz: must be a whole number from 50 to 20000, not 49/],
  [top({ hz: 20_001 }), /^hz: must be/],
  [top({ hz: '1,000' }), /^hz: "1,000" has a comma.*1\.000 or 1000/],
  [top({ warmup: '1s' }), /^warmup: 1s leaves nothing to measure/],
  [top({ warmup: null }), /^warmup: has no value/],
  [top({ overheads: { tick: '1ms' } }), /^overheads\.tick: .*below 1ms/],
  [top({ overheads: { classify: '1s' } }), /^overheads\.classify: /],
  [top({ scheduler: 'linux2.4' }), /^scheduler: .*Did you mean "linux-2\.4"/],
  [top({ options: { edgeSlot: 3 } }), /^options\.edgeSlot: scheduler flow has no such option.*"edgeSlots"/],
  [top({ options: { traversal: 'dependency' } }), /^options\.traversal: .*"dependencies"/],
  [top({ options: { edgeSlots: 1.5 } }), /^options\.edgeSlots: must be a whole number/],
  [top({ options: { constructor: 1 } }), /^options\.constructor: .*no such option/],
  [top({ scheduler: 'linux-2.4', options: { edgeSlots: 3 } }), /scheduler linux-2\.4 has no such option/],
  [top({ semaphores: JSON.parse('{"__proto__":1}') }), /is reserved/],
  [top({ stack: [{ at: '1ms', remove: 'other' }] }), /^stack\[0\]\.remove: class other is always there/],
  [top({ stack: [{ at: '1ms' }] }), /^stack\[0\]: needs either insert or remove/],
  [top({ tasks: { a: task } }), /^tasks: must be a list/],
  [top({ tasks: [task, task] }), /^tasks\[1\]\.name: there is a task named "a" already/],
  [withTask({ count: 2 }, { ...task, name: 'a-2' }), /^tasks\[1\]\.name: .*"a-2" already/],
  [withTask({ name: 'X' }), /^tasks\[0\]\.name: "X" stands for the display server/],
  [withTask({ name: 'idle' }), /stands for an idle CPU/],
  [withTask({ process: 'X' }), /^tasks\[0\]\.process: /],
  [withTask({ name: 't#1' }, template('t', run)), /forks of "t" are named like this/],
  [withTask({ count: 15_000 }, { ...task, count: 15_000 }), /^tasks\[1\]\.count: makes 30,000 tasks/],
  [withTask({ class: 'SCHED_FIFO' }), /^tasks\[0\]\.class: .*Did you mean "fifo"/],
  [withTask({ class: 'interactive' }), /scheduler alone decides/],
  [withTask({ rtPriority: 5 }), /^tasks\[0\]\.rtPriority: is for classes fifo and rr/],
  [withTask({ nice: 20 }), /^tasks\[0\]\.nice: .*-20 to 19/],
  [withTask({ loop: 0 }), /^tasks\[0\]\.loop: must be/],
  [withTask({ steps: undefined }), /^tasks\[0\]: has nothing to do/],
  [withTask({ app: 'stresser' }), /^tasks\[0\]\.steps: does not go with app/],
  [withTask({ app: 'streser', steps: undefined }), /^tasks\[0\]\.app: .*Did you mean "stresser"/],
  [withTask({ app: 'stresser', steps: undefined, with: { zeal: 1 } }), /^tasks\[0\]\.with\.zeal: application stresser/],
  [withTask({ with: {} }), /^tasks\[0\]\.with: /],
  [withTask({ remote: true }), /^tasks\[0\]\.remote: /],
  [withTask({ window, count: 2, process: 'p' }), /^tasks\[0\]\.window: .*share one connection/],
  [withSteps({ slep: '1ms' }), /^tasks\[0\]\.steps\[0\]\.slep: unknown step\. Did you mean "sleep"/],
  [withSteps({ run: '1ms', sleep: '1ms' }), /steps\[0\]\.sleep: a step has one key/],
  [withSteps('yield'), /Write "yield: true"/],
  [withSteps('run:1ms'), /Write "run: 1ms"/],
  [withSteps({}), /the step is empty/],
  [withSteps(run, { yield: false }), /steps\[1\]\.yield: must be true/],
  [withSteps({ run: { min: '2ms', max: '1ms' } }), /run: min is above max/],
  [withSteps({ run: { min: 2, max: '1ms' } }), /run\.min: 2 has no unit/],
  [withSteps({ repeat: { times: 2, steps: [{ run: 1 }] } }), /^tasks\[0\]\.steps\[0\]\.repeat\.steps\[0\]\.run: /],
  [withSteps(run, { send: 'input' }), /send: "input" stands for events from X/],
  [withSteps(run, { setClass: {} }), /setClass: is empty/],
  [withSteps(run, { setClass: { class: 'other', rtPriority: 1 } }), /setClass\.rtPriority: /],
  [withSteps(run, { fork: 'a' }), /fork: "a" is not a template/],
  [withTask({ steps: [{ exec: 'tol' }] }, template('tool', run)), /exec: unknown template "tol".*"tool"/],
  [withSteps({ awaitFrame: 'film' }), /unknown movie "film"/],
  [withSteps(run, ...[2, 3].map((parties) => ({ barrier: { name: 'b', parties } }))), /has 2 parties elsewhere/],
  [withSteps({ draw: image }), /steps\[0\]: this step talks to X, but "a" has no window/],
  [withSteps({ receive: 'input' }), /has no window/],
  [withTask({ steps: [{ exec: 't' }] }, template('t', { sync: true })), /^tasks\[1\].*when "a" starts it/],
  [withTask({ window, steps: [{ draw: { ...image, type: 'PutImg' } }] }), /draw\.type: .*"PutImage"/],
  [withTask({ window, steps: [{ draw: { ...image, type: 'CopyArea', via: 'shm' } }] }), /draw\.via: MIT-SHM/],
  [withTask({ window, steps: [{ raise: 'b' }] }), /raise: no task named "b" has a window/],
  [top({ input: [{ to: 'a', at: '1ms' }] }), /^input\[0\]\.to: "a" has no window/],
  [top({ input: [{ at: '1ms' }] }), /^input\[0\]: has nowhere to go/],
  [top({ input: [{ at: '1ms', rate: 1 }] }), /^input\[0\]: needs either at/],
  [top({ input: [{ at: '1ms', until: '1s' }] }), /^input\[0\]\.until: goes with rate/],
  [top({ input: [{ rate: 1, from: '2ms', until: '2ms' }] }), /^input\[0\]\.until: leaves no events/],
  [top({ input: [{ at: '1ms', click: true }] }), /^input\[0\]\.click: needs a window/],
  [top({ input: [{ rate: 1e6 }] }), /^input\[0\]\.rate: must be a number/],
  [top({ duration: '101s', input: [{ rate: 1e5 }] }), /makes 10,100,000 input events/],
  [withSteps(), /task "a" would loop for ever on steps that take no time/],
  [withSteps({ run: '0s' }, { yield: true }, { send: 'c' }), /task "a" would loop for ever/],
  [withSteps(run, { repeat: { times: 'forever', steps: [{ sleep: '0ms' }] } }), /steps\[1\]\.repeat\.steps: task "a"/],
  [withSteps({ repeat: { times: 0, steps: [run] } }), /task "a" would loop for ever/],
  [
    withTask({ loop: 400, steps: [{ repeat: { times: 400, steps: [{ yield: true }] } }] }),
    /over 100,000 steps in a row/,
  ],
  [withTask({}, template('p', { exec: 'q' }), template('q', { exec: 'p' })), /task "p" would exec in a loop/],
];

test('refuses each kind of fault with its place, cause and mend', () => {
  for (const [scenario, message] of refused) {
    const actual = refusal(() => validateScenario(scenario));
    assert.match(actual, message, `${actual} does not match ${message}`);
  }
});

test('refuses an object that contains itself', () => {
  const steps: unknown[] = [];
  steps.push({ repeat: { times: 1, steps } });
  assert.match(
    refusal(() => validateScenario(withTask({ steps }))),
    /nests more than 64 levels/,
  );
});

test('accepts what lies just inside the rules, and changes nothing', () => {
  const accepted = [
    everyStep,
    top({ hz: 50 }),
    top({ hz: 20_000, duration: '5000s', overheads: { tick: '49999ns' } }),
    top({ stack: [{ at: '1ms', remove: 'interactive' }] }),
    withTask({ name: 'kworker/u16:7 <#1> "é"' }),
    withTask({ name: '__proto__', loop: false, steps: [] }),
    withSteps({ receive: 'c' }),
    withSteps({ exit: true }),
    withSteps({ run: { min: '0s', max: '1ns' } }),
    { ...withSteps({ send: 'c' }), channels: { c: { capacity: 1 } } },
    withTask({ window, steps: [run, { fork: 't' }] }, template('t', { draw: image })),
    withTask({ listens: true, steps: [{ receive: 'input' }] }),
  ];
  for (const scenario of accepted) assert.equal(validateScenario(scenario), scenario);
});

test('gives the canonical spelling, and leaves its input alone', () => {
  const typed = {
    Duration: '1 S',
    HZ: '100',
    scheduler: 'Flow',
    warmup: undefined,
    options: { CARRYOVER: 'False', edgeslots: '4', traversal: 'Both' },
    tasks: [
      { NAME: 7, class: 'FIFO', rtpriority: ' 3', loop: 'Forever', steps: [{ RUN: '1500 µs' }, { Yield: 'yes' }] },
    ],
  };
  const before = structuredClone(typed);
  assert.equal(validateScenario(typed), {
    duration: '1s',
    hz: 100,
    scheduler: 'flow',
    options: { carryOver: false, edgeSlots: 4, traversal: 'both' },
    tasks: [{ name: '7', class: 'fifo', rtPriority: 3, loop: true, steps: [{ run: '1500us' }, { yield: true }] }],
  });
  assert.equal(typed, before);
});

test("knows the caller's schedulers, with their classes and options", () => {
  const mine = { ...builtInSchedulers[0], name: 'mine', classes: ['edf'], options: { eager: { default: true } } };
  const schedulers = [...builtInSchedulers, mine];
  const scenario = { ...withTask({ class: 'edf' }), options: { eager: false } };
  assert.equal(validateScenario(scenario, { schedulers, scheduler: 'mine' }), scenario);
  assert.is(validateScenario({ ...scenario, scheduler: 'mine' }, { schedulers }).scheduler, 'mine');
  assert.match(
    refusal(() => validateScenario(withTask({ class: 'edf' }), { schedulers })),
    /unknown class "edf"/,
  );
});

test.run();
