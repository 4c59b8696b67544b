import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine, emit, log, sendParent } from 'xstate';
import { check } from '../../../model/checker/check.js';
import { formatEvents } from '../../../model/checker/format-events.js';
import { formatRun } from '../../../model/checker/format-run.js';
import { keyOf, run } from './naive.js';

const [one, three, reset] = [{ type: 'add', by: 1 }, { type: 'add', by: 3 }, { type: 'reset' }];
const events = [one, three];
const counter = (limit) =>
  createMachine({
    id: 'counter',
    context: { n: 0 },
    on: {
      add: {
        guard: ({ context, event }) => context.n + event.by <= limit,
        actions: assign({ n: ({ context, event }) => context.n + event.by }),
      },
      reset: { actions: assign({ n: 0 }) },
    },
  });
const is = (n) => (snapshot) => snapshot.context.n === n;
const runsOf = (violations) => violations.map(({ name, path, cycle }) => ({ name, path, ...(cycle && { cycle }) }));
const isNot = (n) => (snapshot) => snapshot.context.n !== n;

test('a machine that stops passes, and its deadlock is only reported', async () => {
  assert.equal(await check({ machine: counter(6), events: [...events, { ...one }], always: { small: isNot(7) } }), {
    ok: true,
    complete: true,
    states: 7,
    transitions: 10,
    violations: [],
    deadlocks: { count: 1, path: [three, three] },
    witnesses: {},
    worstCases: {},
    neverTaken: ['counter on reset'],
    vacuous: [],
    assumptions: [],
    warnings: [],
  });
});

test('deadlockFree fails on a deadlock, but not on a final state', async () => {
  const stuck = await check({ machine: counter(3), events, deadlockFree: true });
  assert.equal(runsOf(stuck.violations), [{ name: 'deadlock', path: [three] }]);
  const machine = createMachine({ initial: 'a', on: { add: '.b' }, states: { a: {}, b: { type: 'final' } } });
  const done = await check({ machine, events, deadlockFree: true, sometimes: { ends: (s) => s.status === 'done' } });
  assert.equal([done.ok, done.states, done.transitions], [true, 2, 2]);
});

test('each invariant gets its own shortest counterexample', async () => {
  const always = { seven: isNot(7), zero: isNot(0), fine: isNot(99) };
  const { ok, complete, violations } = await check({ machine: counter(20), events, always });
  assert.equal([ok, complete], [false, true]);
  assert.equal(runsOf(violations), [
    { name: 'seven', path: [one, three, three] },
    { name: 'zero', path: [] },
  ]);
});

test('a broken step property ends with the step, and shows each state on the way', async () => {
  const steps = {
    adds: (before, { by }, after) => after.context.n === before.context.n + by,
    'lands on 4': (before, _, after) => before.context.n >= 4 || after.context.n <= 4,
  };
  const states = [0, 3, 6].map((n) => ({ value: {}, context: { n } }));
  const { violations } = await check({ machine: counter(9), events, steps });
  assert.equal(violations, [{ name: 'lands on 4', path: [three, three], states }]);
  assert.equal((await check({ machine: counter(0), events, steps })).vacuous, Object.keys(steps));
});

test('states outside `within` are checked, but are neither expanded nor dead ends', async () => {
  const options = { machine: counter(Infinity), events, within: (s) => s.context.n < 5, deadlockFree: true };
  const bounded = await check({ ...options, leadsTo: { far: { from: is(0), to: is(99) } } });
  assert.equal([bounded.ok, bounded.states, bounded.outside, bounded.transitions], [true, 8, 3, 10]);
  const { violations } = await check({ ...options, always: { edge: isNot(7), beyond: isNot(8) } });
  assert.equal(runsOf(violations), [{ name: 'edge', path: [one, three, three] }]);
});

test('sometimes gives a witness or fails, and a premise never met is named', async () => {
  const result = await check({
    machine: counter(4),
    events,
    sometimes: { three: is(3), five: is(5) },
    leadsTo: { idle: { from: is(9), to: is(0) }, met: { from: is(4), to: is(4) } },
    worstCases: { never: { while: is(9) } },
  });
  assert.equal(result.witnesses, { three: [three] });
  assert.equal(runsOf(result.violations), [{ name: 'five', path: [] }]);
  assert.equal(result.vacuous, ['idle', 'never']);
});

test('a search cut short is no pass, and invents no dead end or missing witness', async () => {
  const questions = {
    sometimes: { top: is(50) },
    leadsTo: { ends: { from: is(0), to: is(50) } },
    worstCases: { steps: { while: isNot(50) } },
  };
  const cut = await check({ machine: counter(50), events, ...questions, maxStates: 50 });
  assert.equal([cut.ok, cut.complete, cut.cutOff, cut.states], [false, false, 'maxStates', 50]);
  assert.equal([cut.violations, cut.deadlocks, cut.worstCases], [[], { count: 0 }, {}]);
  const exact = await check({ machine: counter(50), events, ...questions, maxStates: 51 });
  assert.equal([exact.ok, exact.worstCases.steps.cost], [true, 50]);
});

test('a search cut short still reports what it saw', async () => {
  const { violations } = await check({
    machine: counter(Infinity),
    events: [reset, one],
    always: { last: isNot(9) },
    leadsTo: { leaves: { from: is(0), to: is(5) } },
    maxStates: 10,
  });
  assert.equal(runsOf(violations), [
    { name: 'last', path: Array(9).fill(one) },
    { name: 'leaves', path: [], cycle: [reset] },
  ]);
});

test('an endless machine ends at the memory limit, or soon after its violation', async () => {
  const list = createMachine({
    context: { l: [] },
    on: { add: { actions: assign({ l: (a) => [...a.context.l, 0.5] }) } },
  });
  for (const machine of [counter(Infinity), list]) {
    const leadsTo = { never: { from: () => true, to: () => false } };
    const full = await check({ machine, events, leadsTo, maxMemoryBytes: 2 ** 21 });
    assert.equal([full.ok, full.complete, full.cutOff, full.violations], [false, false, 'memory', []]);
  }
  const failed = await check({ machine: counter(Infinity), events, always: { a: isNot(3) } });
  assert.equal([failed.cutOff, runsOf(failed.violations)], ['violation', [{ name: 'a', path: [three] }]]);
});

test('liveness handles a loop of 100,000 states', async () => {
  const machine = createMachine({
    context: { n: 0 },
    on: { add: { actions: assign({ n: (a) => (a.context.n + 1) % 1e5 }) } },
  });
  const { violations } = await check({ machine, events: [one], leadsTo: { p: { from: is(0), to: is(-1) } } });
  assert.is(violations[0].cycle.length, 1e5);
});

test('predicates get whole snapshots, the machine gets its input, and outputs are ignored', async () => {
  const machine = createMachine({
    context: ({ input }) => ({ n: input }),
    initial: 'a',
    states: {
      a: { tags: 'first', meta: 1, on: { add: { target: 'b', actions: [log('x'), emit(reset), sendParent(reset)] } } },
      b: { initial: 'inner', states: { inner: {} } },
    },
  });
  const sometimes = {
    first: (s) => s.hasTag('first') && s.can(one) && s.getMeta()['(machine).a'] === 1 && s.toJSON().context.n === 4,
    inner: (s) => s.matches('b') && s.matches({ b: 'inner' }) && !s.matches('a') && !s.can(one),
  };
  assert.equal((await check({ machine, events, input: 4, sometimes })).witnesses, { first: [], inner: [one] });
});

test('plain actions that only read the context are accepted, and not run', async () => {
  const actions = [
    ({ context }) => assert.unreachable(context.n >= 1 && context.n !== 2 ? { context: context.n } : context.n === 3),
    ({ context: { n }, self }) => assert.unreachable([...n].reverse().concat(self.id)),
  ];
  const { ok, assumptions } = await check({
    machine: createMachine({ context: { n: 0 }, on: { add: { actions } } }),
    events,
  });
  assert.ok(ok);
  assert.match(assumptions.join(), /plain actions/);
});

const peers = createMachine({
  context: { loads: [0, 0, 0] },
  on: {
    bump: {
      actions: assign({ loads: ({ context: { loads }, event: { peer } }) => loads.with(peer, (loads[peer] + 1) % 4) }),
    },
  },
});
const bumps = [0, 1, 2].map((peer) => ({ type: 'bump', peer }));
const sorted = ({ loads }) => ({ loads: loads.toSorted((a, b) => a - b) });
const total = ({ context }) => context.loads[0] + context.loads[1] + context.loads[2];

test('symmetry shrinks the search, keeps the verdicts, and reports runs of the real machine', async () => {
  const options = {
    machine: peers,
    events: bumps,
    always: { light: (s) => total(s) < 7 },
    leadsTo: { drains: { from: (s) => total(s) === 6, to: (s) => total(s) < 3 } },
    worstCases: { filling: { while: (s) => !s.context.loads.includes(3) } },
  };
  const [whole, reduced] = [await check(options), await check({ ...options, symmetry: sorted })];
  assert.equal([whole.states, reduced.states], [64, 20]);
  assert.equal([whole.worstCases.filling.cost, reduced.worstCases.filling.cost], [7, 7]);
  const [light, drains] = reduced.violations;
  assert.equal([light.path.length, total(run(peers, light.path).at(-1))], [7, 7]);
  const loop = run(peers, [...drains.path, ...drains.cycle]).slice(drains.path.length);
  assert.is(keyOf(loop[0]), keyOf(loop.at(-1)));
  assert.ok(loop.length > 1 && loop.every((s) => total(s) >= 3));
});

test('a loop among renamings is unrolled until the machine is back where it was', async () => {
  const machine = createMachine({
    context: { holder: 0 },
    on: {
      bump: {
        guard: (a) => a.event.peer === a.context.holder,
        actions: assign({ holder: (a) => (a.event.peer + 1) % 3 }),
      },
    },
  });
  const leadsTo = { stops: { from: () => true, to: () => false } };
  const { states, violations } = await check({ machine, events: bumps, leadsTo, symmetry: () => ({ holder: 0 }) });
  assert.equal([states, runsOf(violations)], [1, [{ name: 'stops', path: [], cycle: bumps }]]);
});

test('paths are printed with repeats folded and a long middle left out', () => {
  assert.is(formatEvents([one, reset, reset]), 'add(by: 1), reset ×2');
  assert.match(formatEvents(Array(50).fill(events).flat()), /by: 3\), … 40 more …, add/);
});

test('a long run is printed with its middle folded, and its loop marked', () => {
  const states = Array.from({ length: 51 }, (_, n) => ({ value: {}, context: { n, same: 0 } }));
  const rows = formatRun({ path: Array(50).fill(one), states, cycle: [reset], cycleStates: [states[0]] });
  assert.equal(rows.slice(20, 23), [
    ['add(by: 1)', 'n: 20'],
    ['… 11 more …', 'n: 31'],
    ['add(by: 1)', 'n: 32'],
  ]);
  assert.equal(rows.at(-1), ['↻ reset', 'n: 0']);
});

test.run();
