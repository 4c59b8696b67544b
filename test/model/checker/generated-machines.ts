// Seeded statecharts that use all of xstate's kinds of state, transition, timer and invocation.
import { createHash } from 'node:crypto';
import { and, assign, createMachine, fromCallback, fromPromise, raise } from 'xstate';
import { actionsOf, EVENTS, guardOf, IMPLEMENTATIONS, THEMES } from './generated-code.js';

const MAX_DEPTH = 3;

export function diceOf(seed) {
  let rolls = 0;
  const below = (limit) => createHash('md5').update(`${seed} ${rolls++}`).digest().readUInt32LE() % limit;
  return {
    oneIn: (odds) => below(odds) === 0,
    pick: (items) => items[below(items.length)],
    some: (most, make) => Array.from({ length: below(most + 1) }, make),
  };
}

/** The tree of states, with no transitions yet. `nodes` gets each. */
function skeleton(dice, id, depth, nodes, isRegion = false) {
  const node = { id };
  nodes.push(node);
  if (depth === MAX_DEPTH || (depth > 0 && !dice.oneIn(isRegion ? 1 : 2 * depth))) return node;
  const isParallel = !isRegion && dice.oneIn(2) && depth < MAX_DEPTH - 1;
  const keys = ['a', 'b', 'c'].slice(0, dice.pick([2, 2, 3]));
  node.states = Object.fromEntries(keys.map((key) => [key, skeleton(dice, id + key, depth + 1, nodes, isParallel)]));
  if (isParallel) node.type = 'parallel';
  else node.initial = 'a';
  if (!isParallel && dice.oneIn(3)) nodes.push((node.states.end = { id: `${id}end`, type: 'final' }));
  if (depth > 0 && dice.oneIn(3)) {
    nodes.push((node.states.past = { id: `${id}past`, type: 'history', history: dice.pick(['shallow', 'deep']) }));
  }
  return node;
}

/** `calls` gets each actor that a real one invokes, to be settled by the test. */
export function generatedMachine(seed) {
  const dice = diceOf(seed);
  const nodes = [];
  const root = skeleton(dice, 'm', 0, nodes);
  const ids = nodes.slice(1).map(({ id }) => id);
  const theme = dice.pick([THEMES.nothing, THEMES.nothing, ...Object.values(THEMES)]);
  const [hasTimers, hasActors, hasWildcards] = [dice.oneIn(3), dice.oneIn(3), dice.oneIn(2)];
  const events = [...EVENTS, ...(hasTimers && dice.oneIn(3) ? [{ type: 'late', by: 1 }] : [])];
  const unlisted = [];
  const calls = [];
  const callback = fromCallback(({ self, receive }) => {
    receive(({ error }) => {
      throw error;
    });
    calls.push({ self, reject: (error) => self.send({ type: 'fail', error }) });
  });
  const promise = fromPromise(({ self }) => new Promise((resolve, reject) => calls.push({ self, resolve, reject })));

  const actions = () => actionsOf(dice, theme, hasTimers);
  const transition = ({ id }) => {
    const near = ids.filter((other) => other.startsWith(id.slice(0, -1)));
    return {
      guard: dice.oneIn(2) ? guardOf(dice, theme, ids) : undefined,
      target: dice.oneIn(4) ? undefined : `#${dice.pick(dice.oneIn(4) ? ids : near)}`,
      reenter: dice.oneIn(4),
      actions: actions(),
    };
  };
  const raising = (node) => {
    const plain = transition(node);
    const raised = dice.pick([{ type: 'inner' }, ({ context }) => ({ type: 'inner', output: context.n })]);
    // Only a listed event raises another, so that steps settle.
    return {
      ...plain,
      guard: and([({ event }) => 'by' in event, plain.guard ?? (() => true)]),
      actions: [raise(raised), ...plain.actions],
    };
  };
  const eventless = (node) => {
    const trigger = dice.pick([
      ({ context }) => context.n === 1,
      ({ context, event }) => context.n < 2 && event.by === 2,
    ]);
    const { target, reenter } = transition(node);
    const leaves = target && !target.startsWith(`#${node.id}`) && !node.states && dice.oneIn(2);
    return {
      guard: trigger,
      target,
      reenter,
      actions: leaves ? [] : [...actions(), assign({ n: dice.pick([2, 2, 0]) })],
    };
  };
  const invocation = (node) => {
    const id = `job${node.id}`;
    const systemId = dice.oneIn(4) ? id : undefined;
    const onError = dice.oneIn(2) ? transition(node) : undefined;
    const failure = { type: `xstate.error.actor.${id}` };
    if (onError && dice.oneIn(2)) unlisted.push(failure);
    else if (onError || hasWildcards || dice.oneIn(3)) events.push({ ...failure, error: 'no' });
    if (dice.oneIn(4)) return { id, systemId, src: callback, onError };
    events.push(...[0, 1].map((output) => ({ type: `xstate.done.actor.${id}`, output })));
    return { id, systemId, src: promise, onDone: dice.oneIn(4) ? undefined : transition(node), onError };
  };

  for (const node of nodes.filter(({ type }) => type !== 'history')) {
    if (dice.oneIn(4)) node.entry = actions();
    if (dice.oneIn(4)) node.exit = actions();
    if (node.type === 'final' && dice.oneIn(2)) node.output = ({ context }) => context.n;
    if (node.type === 'final') continue;
    const descriptors = [
      'go',
      'go',
      'key.up',
      'key.*',
      'key.up.*',
      'keyboard',
      'inner',
      ...(hasWildcards ? ['*'] : []),
      ...(hasTimers ? ['late', 'late'] : []),
    ];
    const handlers = () => [transition(node), ...dice.some(1, () => raising(node))].toReversed();
    node.on = Object.fromEntries([0, 1].map(() => [dice.pick(descriptors), handlers()]));
    if (node.on['*']) node.on['xstate.done.state.*'] = {};
    if (node.initial && dice.oneIn(5)) node.initial = { target: 'a', actions: actions() };
    if (node.states && node !== root && dice.oneIn(2)) node.onDone = transition(node);
    if (dice.oneIn(5)) node.always = eventless(node);
    if (hasTimers && dice.oneIn(5)) node.after = { [dice.pick([100, 'soon', 'backOff'])]: transition(node) };
    if (hasActors && dice.oneIn(5)) node.invoke = invocation(node);
  }
  const context = { n: 0, armed: 0, held: dice.pick([null, 0, {}, []]) };
  const config = { ...root, context, output: ({ context }) => context.n, options: { maxIterations: 40 } };
  return { machine: createMachine(config, IMPLEMENTATIONS), events, unlisted, calls };
}
