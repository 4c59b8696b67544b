// The guards and actions of generated machines. Each keeps the context within a few values.
import { and, assign, cancel, emit, enqueueActions, not, or, raise, sendTo, stateIn } from 'xstate';

const [RED, BLUE, OTHER_RED] = [{ hue: 'red' }, { hue: 'blue' }, { hue: 'red' }];
const MARK = Symbol('mark');
class Path extends Array {}

export const EVENTS = [
  { type: 'go', by: 1, item: RED },
  { type: 'go', by: 2, item: BLUE },
  { type: 'key.up', by: 0 },
  { type: 'key.down', by: 1 },
  { type: 'keyboard', by: 2 },
];

export const IMPLEMENTATIONS = {
  guards: {
    even: ({ context }) => context.n % 2 === 0,
    above: ({ context }, { limit }) => context.n > limit,
    odd: not('even'),
    alias: 'even',
  },
  actions: { add: assign({ n: ({ context }, { by }) => (context.n + by) % 3 }), sideEffect: () => {} },
  delays: { soon: 5, backOff: ({ context }) => context.n + 1 },
};

const hold = (make) => assign({ held: make });

/** What a machine does with `context.held`, and the guards that can tell its values apart. */
export const THEMES = {
  nothing: { actions: [hold(0)], guards: ['even'] },
  lists: {
    actions: [
      hold(({ context }) => [context.n, null]),
      hold(() => [0, 0.5]),
      hold([]),
      hold(() => [{ a: 1 }, { a: null }]),
    ],
    guards: [({ context }) => context.held?.length, ({ context }) => context.held?.[0] === 0],
  },
  constants: {
    actions: [hold(RED), hold(() => OTHER_RED), hold(() => ({ ...RED })), hold(({ event }) => event.item ?? BLUE)],
    guards: [({ context }) => context.held === RED, ({ context, event }) => [context.held].includes(event.item)],
  },
  aliases: {
    actions: [
      hold(() => ({ a: [1], b: [1] })),
      hold(({ context: { held } }) => ({ a: held?.a ?? [1], b: held?.a ?? [1] })),
      hold(({ context: { held } }) => ({ b: held?.b ?? [1], a: [1] })),
    ],
    guards: [
      ({ context }) => context.held?.a === context.held?.b,
      ({ context }) => Object.keys(context.held ?? {})[0] === 'a',
    ],
  },
  collections: {
    actions: [
      hold(({ context }) => new Set([context.n % 2, 1])),
      hold(({ context }) => new Map([[context.n % 2, RED]])),
      hold(({ context }) => new Date(context.n % 2)),
      hold(({ context }) => new Error(`fault ${context.n % 2}`)),
    ],
    guards: [
      ({ context }) => context.held?.has?.(0),
      ({ context }) => context.held?.get?.(1) === RED || context.held?.message === 'fault 1',
    ],
  },
  oddities: {
    actions: [-0, 0, NaN, 5n, undefined, '0']
      .map((odd) => hold(() => odd))
      .concat(
        hold(() => [1]),
        hold(() => Path.of(1)),
        hold(() => Array(1)),
        hold(() => [undefined]),
        hold(() => ({ [MARK]: 1 })),
        hold(() => ({})),
      ),
    guards: [
      ({ context }) => Object.is(context.held, -0) || context.held instanceof Path,
      ({ context }) => 0 in Object(context.held) || MARK in Object(context.held),
    ],
  },
  keys: {
    actions: [assign(() => ({ extra: 1 })), assign({ extra: undefined }), assign(() => undefined)],
    guards: [({ context }) => 'extra' in context],
  },
};

export function guardOf(dice, theme, ids, depth = 0) {
  const operands = () => dice.some(2, () => guardOf(dice, theme, ids, depth + 1));
  const combined = [() => not(guardOf(dice, theme, ids, depth + 1)), () => and(operands()), () => or(operands())];
  if (depth < 2 && dice.oneIn(5)) return dice.pick(combined)();
  if (dice.oneIn(3)) return dice.pick(theme.guards);
  const limit = ({ event }) => ({ limit: event.by ?? 0 });
  return dice.pick(['even', 'odd', 'alias', { type: 'above', params: limit }, stateIn(`#${dice.pick(ids)}`)]);
}

const COUNTING = [
  { type: 'add', params: { by: 1 } },
  { type: 'add', params: ({ event }) => ({ by: event.by ?? event.output ?? 2 }) },
  assign({ n: ({ context }) => (context.n * 2) % 3 }),
  assign(({ context }) => ({ ...context, n: 0 })),
  'sideEffect',
  'unimplemented',
  emit({ type: 'told' }),
  enqueueActions(({ enqueue, check }) => check('even') && enqueue.assign({ n: 1 })),
];

/** Each has no guard against being repeated, but most cancel the timer that they started before. */
const TIMING = [
  [cancel('t')],
  [cancel('t'), raise({ type: 'late', by: 1 }, { id: 't', delay: 10 })],
  [cancel('u'), raise(({ context }) => ({ type: 'late', by: context.n }), { id: 'u', delay: 'backOff' })],
  [cancel('u'), raise(({ context }) => ({ type: 'late', by: 1, item: context.held }), { id: 'u', delay: 1 })],
  [cancel(() => 'v'), sendTo(({ self }) => self, { type: 'late', by: 2 }, { id: 'v', delay: 'soon' })],
  [
    enqueueActions(({ context, enqueue }) => {
      if (context.armed === 2) return;
      enqueue.assign({ armed: context.armed + 1 });
      enqueue.raise({ type: 'late', by: context.armed }, { id: 't', delay: 10 });
    }),
  ],
];

export function actionsOf(dice, theme, hasTimers) {
  const kinds = [
    () => dice.pick(COUNTING),
    () => dice.pick(theme.actions),
    ...(hasTimers ? [() => dice.pick(TIMING)] : []),
  ];
  return dice.some(2, () => dice.pick(kinds)()).flat();
}
