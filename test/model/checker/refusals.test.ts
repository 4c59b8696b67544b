import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assign, createMachine, fromCallback, fromPromise, log, raise, sendParent, sendTo, spawnChild } from 'xstate';
import { check } from '../../../model/checker/check.js';
import { ModelError } from '../../../model/checker/errors.js';

const go = { type: 'go' };
const on = (transition, context = { n: 0, list: [] }) => ({
  machine: createMachine({ context, on: { go: transition } }),
});
const inState = (node) => ({ machine: createMachine({ id: 'm', initial: 'a', states: { a: node, b: {} } }) });
const countTo = (limit, then) =>
  on([{ guard: ({ context }) => context.n < limit, actions: assign({ n: ({ context }) => context.n + 1 }) }, then]);
const counting = countTo(3, {});
const fail = () => {
  throw new Error('boom');
};
const circular = {};
circular.self = circular;
let calls = 0;
const deadline = Date.now() + 1e9;

const pair = {
  machine: createMachine({
    context: { up: [0, 0] },
    on: { go: { actions: assign({ up: ({ context: { up }, event }) => up.with(event.peer, 1 - up[event.peer]) }) } },
  }),
  events: [0, 1].map((peer) => ({ type: 'go', peer })),
  symmetry: ({ up }) => ({ up: up.toSorted((a, b) => a - b) }),
};

const pushAndPop = createMachine({
  context: { list: [] },
  on: {
    go: { actions: assign({ list: ({ context }) => (context.list.push(1), context.list) }) },
    back: { actions: assign({ list: ({ context }) => (context.list.pop(), context.list) }) },
  },
});

const farApart = {
  ...pair,
  ...on(
    {
      guard: ({ context, event }) => context.up[event.peer] < 60,
      actions: assign({ up: ({ context: { up }, event }) => up.with(event.peer, up[event.peer] + 1) }),
    },
    { up: [0, 0] },
  ),
  always: { p: ({ context }) => context.up.join() !== '57,13' },
};

const named = { systemId: 'job', src: fromPromise(fail) };
const loading = (invoke) => inState({ invoke: { id: 'p', src: fromPromise(fail), ...invoke }, on: { ping: 'b' } });

function readsCarefully({ event }) {
  try {
    return event.output.isFine;
  } catch {
    return true;
  }
}

class Tally {
  #count = 0;
  add() {
    return ++this.#count;
  }
}

const CASES: [name: string, options: object, message: RegExp][] = [
  ['timers without end', on({ actions: raise({ type: 'late' }, { delay: 5 }) }), /over 32 timers.*"late".*cancel/],
  [
    'an output that nobody listed',
    loading({ onDone: { guard: ({ event }) => event.output, target: 'b' } }),
    /reads the output of p.*xstate.done.actor.p', output/,
  ],
  [
    'an error that nobody listed',
    loading({ onError: { actions: assign(({ event }) => ({ ...event })) } }),
    /reads the error of p/,
  ],
  ['an output read inside try', loading({ onDone: { guard: readsCarefully, target: 'b' } }), /reads the output/],
  [
    'a callback that sends what is not listed',
    loading({ src: fromCallback(({ sendBack }) => sendBack({ type: 'ping' })) }),
    /invokes p.*List {"type":"ping"}/,
  ],
  [
    'a child machine that does so',
    loading({ src: createMachine({ entry: sendParent({ type: 'ping' }) }) }),
    /List {"type":"ping"}/,
  ],
  [
    'a plain action that does so',
    inState({ on: { go: { actions: ({ self }) => self.send({ type: 'ping' }) }, ping: 'b' } }),
    /its own actor.*"ping"/,
  ],
  [
    'a plain action that changes the context',
    on({ actions: ({ context }) => context.list.push(1) }),
    /changes the context in place/,
  ],
  [
    "reading a child's state",
    { ...loading({}), always: { p: ({ children }) => children.p.getSnapshot().output } },
    /state of another actor/,
  ],
  ['an instance that changes its private fields', on({}, { tally: new Tally() }), /holds a Tally/],
  ['a new instance with private fields', on({ actions: assign({ n: () => new URL('a:b') }) }), /plain data/],
  [
    'a misspelt state',
    { ...inState({}), always: { p: (s) => !s.matches('c') } },
    /always.p: matches\(\) names "c".*of m. Its states: a, b/,
  ],
  [
    'a misspelt inner state',
    { ...inState({}), always: { p: (s) => !s.matches({ b: 'x' }) } },
    /"x", which is no state of m.b/,
  ],
  ['a misspelt path', { ...inState({}), within: (s) => !s.matches('b.x') }, /within: matches\(\) names "x"/],
  ['a symmetry that fails far from the start', farApart, /without it, "p" is violated, after go\(peer: 0\) ×57/],
  ['a throwing step property', { ...counting, steps: { p: fail } }, /steps.p threw: boom/],
  [
    'a renamed part of the context that is changed',
    on({ actions: ({ context: { list: items } }) => items.push(1) }),
    /changes the context/,
  ],
  [
    'a renamed context that is changed',
    on({ actions: ({ event, context: data }) => (data.n += event.by) }),
    /changes the context/,
  ],
  [
    'a callback that sends, with nothing listed',
    { ...loading({ src: fromCallback(({ sendBack }) => sendBack(go)) }), events: [] },
    /List {"type":"ping"}/,
  ],
  [
    'a symbol key that appears far from the start',
    on({
      guard: ({ context }) => context.n < 500,
      actions: assign(({ context: { n } }) => ({ n: n + 1, ...(n === 300 && { [Symbol.for('s')]: 1 }) })),
    }),
    /plain data\nAfter: go ×300/,
  ],
  [
    'a systemId used twice as the machine starts',
    { machine: createMachine({ initial: 'a', states: { a: { invoke: named, always: 'b' }, b: { invoke: named } } }) },
    /cannot start.*same id or systemId/,
  ],
  [
    'a callback that renames sendBack',
    loading({ src: fromCallback(({ sendBack: tell }) => tell({ type: 'ping' })) }),
    /List {"type":"ping"}/,
  ],
  [
    'a callback that chooses what to send',
    loading({ src: fromCallback(({ sendBack, input }) => sendBack({ type: input ? 'go' : 'ping' })) }),
    /List {"type":"ping"}/,
  ],
  [
    'a callback that sends through the system',
    loading({ src: fromCallback(({ system }) => system.get('root').send({ type: 'ping' })) }),
    /List {"type":"ping"}/,
  ],
  [
    'a grandchild that does so',
    loading({
      src: createMachine({
        invoke: { src: createMachine({ entry: sendTo(({ system }) => system.get('root'), { type: 'ping' }) }) },
      }),
    }),
    /List {"type":"ping"}/,
  ],
  [
    'a change through a variable',
    on({
      actions: ({ context }) => {
        const { list } = context;
        const item = list.find(Boolean);
        item.isDone = true;
      },
    }),
    /changes the context/,
  ],
  [
    'a change in forEach',
    on({ actions: ({ context }) => context.list.forEach((item) => item.count++) }),
    /changes the context/,
  ],
  [
    'a change in a loop',
    on({
      actions: ({ context }) => {
        for (const item of context.list) Object.assign(item, go);
      },
    }),
    /changes the context/,
  ],
  ['a rare chance', on({ guard: () => Math.random() < 1e-9, actions: 'x' }), /On "go".*Math.random/],
  [
    'a guard that reads the clock',
    on({ guard: () => new Date().getFullYear() < 2020, actions: 'x' }),
    /On "go".*the clock/,
  ],
  [
    'a deadline far from the start',
    countTo(500, { guard: ({ context }) => context.n === 500 && Date.now() > deadline, actions: 'x' }),
    /the clock.*\nAfter: go ×500/,
  ],
  ['spawn', on({ actions: assign({ n: ({ spawn }) => spawn(fromCallback(fail)) }) }), /spawns an actor/],
  ['spawnChild', on({ actions: spawnChild(fromCallback(fail)) }), /spawns an actor/],
  ['sending to itself', on({ actions: sendTo(({ self }) => self, go) }), /its own actor/],
  ['an endless eventless loop', inState({ on: { go: 'a' }, always: { actions: assign({}) } }), /do not settle/],
  [
    'a throwing guard',
    countTo(2, { guard: fail, actions: 'x' }),
    /On "go", a guard or action threw: boom\nAfter: go ×2$/,
  ],
  ['a missing guard', on({ guard: 'absent', actions: 'x' }), /'absent' is not implemented/],
  ['a throwing context', { machine: createMachine({ context: fail }) }, /cannot start: boom/],
  ['a throwing predicate', { ...counting, always: { p: fail } }, /always.p threw: boom\nIn the initial state/],
  ['an async predicate', { ...counting, always: { p: async () => false } }, /always.p is async/],
  [
    'mutation far from the start',
    countTo(1001, { guard: ({ context }) => context.list.push(1) < 0, actions: 'x' }),
    /On "go".*in place.*\nAfter: go ×1001/,
  ],
  ['mutations that cancel', { machine: pushAndPop, events: [go, { type: 'back' }] }, /On "go".*in place/],
  [
    'mutation of a Set',
    on({ actions: assign({ s: ({ context }) => context.s.add(1) }) }, { s: new Set() }),
    /in place/,
  ],
  ['a mutating predicate', { ...counting, always: { p: ({ context }) => context.list.push(1) > 0 } }, /in place/],
  ['an impure assigner', on({ actions: assign({ n: () => calls++ % 2 }) }), /two different results/],
  ['a circular context', on({}, circular), /refers to itself/],
  [
    'a predicate that breaks the symmetry',
    { ...pair, always: { p: ({ context }) => context.up.join() !== '1,0' } },
    /symmetry treats/,
  ],
  ['fairness that breaks the symmetry', { ...pair, weaklyFair: [pair.events[0]] }, /symmetry treats/],
  ['a symmetry that returns part of the context', { ...counting, symmetry: ({ n }) => ({ n }) }, /same keys/],
  ['a symmetry that returns nothing', { ...pair, symmetry: () => {} }, /must return a context/],
  ['a negative cost', { ...counting, worstCases: { w: { while: () => true, cost: () => -1 } } }, /w.cost gave -1/],
  ['a misspelt option', { ...counting, alway: {} }, /Unknown option alway/],
  ['a lone predicate', { ...counting, always: () => false }, /always must be a plain object/],
  ['half a leadsTo', { ...counting, leadsTo: { p: { from: fail } } }, /leadsTo.p.to must be a function/],
  ['an event given as a string', { ...counting, events: ['go'] }, /events\[0\] must be an event object/],
  ['fairness to no event', { ...counting, weaklyFair: ['og'] }, /"og" matches none/],
  ['a hint for no field', { ...counting, ranges: { m: [0, 1] } }, /ranges.m names no field/],
  ['a limit of no states', { ...counting, maxStates: 0 }, /maxStates must be/],
  ['something that is no machine', { machine: {} }, /machine must be an xstate 5 machine/],
];

for (const [name, options, message] of CASES) {
  test(`refuses ${name}`, async () => {
    const error = await check({ events: [go], ...options }).catch((thrown) => thrown);
    assert.instance(error, ModelError);
    assert.match(error.message, message);
  });
}

const ACCEPTED: [name: string, options: object][] = [
  [
    'an action that only speaks of a change',
    on({ actions: ({ context }) => fail(`context.n = ${context.n}`, 'context.n++', 'self.send') }),
  ],
  [
    'an action that changes a copy',
    on({
      actions: ({ context }) => {
        const copy = context.list.slice();
        const { ...rest } = context;
        copy.push(1);
        rest.n = 1;
      },
    }),
  ],
  [
    'a grandchild that sends to its own parent',
    loading({ src: createMachine({ invoke: { src: createMachine({ entry: sendParent({ type: 'ping' }) }) } }) }),
  ],
  ['a delay with jitter', inState({ entry: raise(go, { delay: () => Math.random() * 9 }), on: { go: 'b' } })],
  ['a time that is only logged', on({ actions: log(() => new Date()) })],
  [
    'dates that are given',
    on(
      { guard: ({ context }) => context.at.constructor === Date, actions: assign({ at: () => new Date(5) }) },
      { at: new Date(0) },
    ),
  ],
];

for (const [name, options] of ACCEPTED) {
  test(`accepts ${name}`, async () => {
    assert.ok((await check({ events: [go], ...options })).ok);
  });
}

test('leaves the clock and the dice as it found them, and trusts those that are fixed', async () => {
  const globals = () => [Date, Date.now, Date.prototype.constructor, Math.random];
  const before = globals();
  const options = { events: [go], ...on({ guard: () => Math.random() < 0.5, actions: 'x' }) };
  assert.instance(await check(options).catch((thrown) => thrown), ModelError);
  assert.ok(globals().every((value, index) => value === before[index]));
  Math.random = () => 0;
  assert.ok((await check(options).finally(() => (Math.random = before.at(-1)))).ok);
});

test('warns of a callback that sends more than it names', async () => {
  const src = fromCallback(({ sendBack, input }) => [sendBack({ type: 'go' }), sendBack(input)]);
  assert.match((await check({ events: [go], ...loading({ src }) })).warnings.join(), /list {"type":"ping"}/);
});

test.run();
