import fc from 'fast-check';
import { and, assign, createMachine, enqueueActions, not, or, raise, stateIn } from 'xstate';

export const EVENTS = [
  { type: 'go', by: 1 },
  { type: 'go', by: 2 },
  { type: 'key.up', by: 0 },
  { type: 'key.down', by: 1 },
  { type: 'keyboard', by: 2 },
  { type: 'stir', by: 1 },
  { type: 'hop', by: 1 },
];

const NAMES = ['a', 'b', 'c'];
const ODDITIES = [0, 1, -7, 2 ** 40, 0.5, NaN, '1', '', null, undefined, true, [], [1], { x: 1 }, new Set([1]), 5n];

const guards = {
  even: ({ context }) => context.n % 2 === 0,
  above: ({ context }, { limit }) => context.n > limit,
  odd: not('even'),
  alias: 'even',
};

const actions = {
  add: assign({ n: ({ context }, { by }) => (context.n + by) % 3 }),
  sideEffect: () => {
    throw new Error('side effects must not run');
  },
};

const { guard } = fc.letrec((tie) => ({
  guard: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(
      'even',
      'odd',
      'alias',
      { type: 'above', params: { limit: 0 } },
      { type: 'above', params: ({ event }) => ({ limit: event.by ?? 0 }) },
      ({ context }) => context.list.length,
      stateIn('b'),
    ),
    tie('guard').map(not),
    fc.array(tie('guard'), { maxLength: 2 }).map(and),
    fc.array(tie('guard'), { maxLength: 2 }).map(or),
  ),
}));

const plainAction = fc.oneof(
  fc.constantFrom(
    { type: 'add', params: { by: 1 } },
    { type: 'add', params: ({ event }) => ({ by: event.by ?? 2 }) },
    assign({ n: ({ context }) => (context.n * 2) % 3 }),
    assign({ n: 0, list: ({ context }) => [context.n] }),
    assign(({ context }) => ({ list: [...context.list, context.n % 2].slice(-2) })),
    assign(({ context }) => ({ list: context.list.slice(1) })),
    assign(({ context }) => ({ ...context, inner: { ...context.inner, flag: !context.inner.flag } })),
    assign(() => undefined),
    'sideEffect',
    'unimplemented',
  ),
  fc.constantFrom(...ODDITIES).map((odd) => assign({ odd: () => odd })),
);

const richAction = fc.constantFrom(
  raise({ type: 'inner' }),
  assign(() => ({ extra: 1 })),
  assign({ extra: undefined }),
  enqueueActions(({ enqueue, check }) => {
    if (check('even')) enqueue.assign({ n: 1 });
  }),
);

function machines(isFlat) {
  const action = isFlat ? plainAction : fc.oneof({ arbitrary: plainAction, weight: 5 }, richAction);
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
  const plainActions = fc.array(plainAction, { maxLength: 1 });
  const on = (targets) => {
    const transition = fc.record({
      guard: maybe(guard),
      target: maybe(fc.constantFrom(...targets)),
      reenter: fc.boolean(),
      actions: fc.array(action, { maxLength: 2 }),
    });
    const descriptor = fc.constantFrom('go', 'key.up', 'key.*', 'key.up.*', '*');
    // A raised event raises no other, and no wildcard takes a done event, so that every step settles.
    const guarded = transition.map((t) => ({
      ...t,
      guard: t.actions.some((a) => a.type === 'xstate.raise')
        ? and([({ event }) => 'by' in event, t.guard ?? (() => true)])
        : t.guard,
    }));
    return fc
      .dictionary(descriptor, fc.array(guarded, { minLength: 1, maxLength: 2 }), { minKeys: 1, maxKeys: 3 })
      .map((handlers) => ({ ...handlers, 'xstate.*': {} }));
  };
  const atomic = (targets) => fc.record({ on: on(targets), entry: plainActions, exit: plainActions });
  const compound = fc
    .record({ x: atomic(['y', '#m.a']), y: atomic(['x', 'end']), around: atomic(['#m.c']) })
    .map(({ x, y, around }) => ({
      ...around,
      initial: 'past',
      onDone: { guard: 'even', target: '#m.a' },
      states: { x, y, end: { type: 'final' }, past: { type: 'history', target: 'x' } },
    }));
  const eventless = atomic(NAMES).map((node) => ({ ...node, always: { guard: 'even', target: 'a' } }));
  const parallel = fc
    .record({ left: compound, right: atomic(['#m.a']) })
    .map((states) => ({ type: 'parallel', states }));
  const final = fc.constant({ type: 'final' });
  const other = isFlat ? atomic(NAMES) : fc.oneof(atomic(NAMES), compound, eventless, parallel, final);

  return fc
    .record({ a: atomic(NAMES), b: other, c: other, root: atomic(NAMES.map((name) => `.${name}`)) })
    .map(({ root, ...states }) =>
      createMachine(
        {
          ...root,
          // Without these, most machines would never leave their first few states.
          on: {
            ...root.on,
            stir: { actions: { type: 'add', params: { by: 1 } } },
            hop: [{ guard: 'even', target: '.b' }, { target: '.c' }],
          },
          id: 'm',
          initial: 'a',
          context: { n: 0, list: [], inner: { flag: false }, odd: 0 },
          output: ({ context }) => context.n,
          states,
        },
        { guards, actions },
      ),
    );
}

export const flatMachines = machines(true);
export const richMachines = machines(false);
