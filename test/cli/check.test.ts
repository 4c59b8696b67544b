import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../support/cli.js';

const DOOR = `
import { createMachine } from 'xstate';
const machine = createMachine({
  id: 'door',
  initial: 'shut',
  states: { shut: { on: { open: 'open', knock: 'shut' } }, open: { on: { jam: 'jammed', shut: 'shut' } }, jammed: {} },
});
const events: { type: string }[] = [{ type: 'open' }, { type: 'knock' }, { type: 'jam' }];
const opens = { from: (s) => s.matches('shut'), to: (s) => s.matches('open') };
export default { machine, events, leadsTo: { opens }, weaklyFair: ['open'] };
export const strict = {
  machine,
  events,
  deadlockFree: true,
  always: { 'never \\u001b[2J jams': (s) => !s.matches('jammed') },
  sometimes: { melts: () => false },
  leadsTo: { opens },
  worstCases: { knocks: { while: opens.from, atMost: 3 } },
};
`;

test("a user's file gets a verdict for each model that it exports", () => {
  const { status, stdout } = schedcheck(['check', './door.ts'], { cwd: scratch({ 'door.ts': DOOR }) });
  assert.is(status, 1);
  for (const expected of [
    '✓ ./door.ts  3 states, 3 transitions\n    bounds: any order of 3 listed events; weakly fair to open',
    'never taken: door.open on shut -> door.shut',
    '1 deadlock (allowed without deadlockFree), the nearest after open, jam',
    '✗ ./door.ts#strict',
    '"never \\u001b[2J jams" is violated\n      after open, jam',
    '1 deadlock, the nearest\n      after open, jam',
    '"melts" holds in no state',
    '"opens" is violated\n      in the initial state\n      then for ever knock',
    'worst case of "knocks": unbounded (allowed: 3)',
    '2 models: 1 failed',
  ]) {
    assert.match(stdout, expected);
  }
});

const KETTLE = `
import { assign, createMachine } from 'xstate';
const machine = createMachine({
  context: { cups: [0, 0], used: new Set(), joules: 0n },
  initial: 'cold',
  states: {
    cold: { on: { heat: { target: 'hot', actions: assign({ joules: 9n }) } } },
    hot: { after: { 50: 'cold' }, on: { pour: { actions: assign({ cups: [0, 1], used: () => new Set([1]) }) } } },
  },
});
const events = [{ type: 'heat' }, { type: 'pour' }, { type: 'puor' }];
export default { machine, events, steps: { dry: (before, event, after) => after.context.cups[1] === 0 } };
`;

test('a counterexample shows what each event changed, and the verdict its assumptions and warnings', () => {
  const cwd = scratch({ 'kettle.ts': KETTLE });
  const { stdout } = schedcheck(['check', './kettle.ts'], { cwd });
  for (const expected of [
    /at first +→ cold, cups: \[ 0, 0 \], used: Set\(0\) {}, joules: 0n\n/,
    /heat +→ hot, joules: 9n\n +pour +cups\[1\]: 1, used: Set\(1\) { 1 }\n/,
    'assumes: delays do not order timers',
    'warning: listed, but never taken: puor',
  ]) {
    assert.match(stdout, expected);
  }
  const [{ violations }] = schedcheck(['check', './kettle.ts', '--json'], { cwd }).json().results;
  assert.equal(violations[0].states[2], { value: 'hot', context: { cups: [0, 1], used: [1], joules: '9' } });
});

test('an expected refutation passes, and a search cut short fails', () => {
  const { status, json } = schedcheck(['check', 'epoch-no-refill', 'epoch', '--max-states', '2000', '--json']);
  const { ok, results } = json();
  assert.equal([status, ok], [1, false]);
  assert.equal([results[0].ok, results[0].complete, results[0].violations.length > 0], [true, true, true]);
  assert.equal([results[1].ok, results[1].complete, results[1].states], [false, false, 2000]);
  assert.match(results[1].bounds, 'quanta');
});

test('--worst-cases writes scenarios that show the wait on the simulated machine', () => {
  const cwd = scratch({});
  const [{ task, waitTicks, path }] = schedcheck(['check', '--worst-cases', 'out', '--json'], { cwd }).json()
    .worstCases;
  const { tasks } = schedcheck(['run', path, '--json'], { cwd }).json();
  assert.is(tasks.find(({ name }) => name === task).latencyNs.max, waitTicks * 1e6);
});

test('bad input exits 2 with the cause and no stack trace', () => {
  const cwd = scratch({
    'empty.ts': 'export const a = 1;',
    'slip.ts': DOOR.replace("s.matches('open')", "s.matches('ajar')"),
  });
  const cases = {
    epock: /no model "epock".*epoch/,
    'empty.ts': /exports no model/,
    'slip.ts': /slip.ts: leadsTo.opens.to: matches\(\) names "ajar"/,
  };
  for (const [word, message] of Object.entries(cases)) {
    const { status, stderr } = schedcheck(['check', word], { cwd });
    assert.is(status, 2);
    assert.match(stderr, message);
    assert.not.match(stderr, /\n\s+at /);
  }
});

test.run();
