import type { AnyStateMachine, AnyTransitionDefinition, EventObject } from 'xstate';

/**
 * An xstate machine whose states are all at the top level and whose transitions use only named guards and named
 * `assign` actions. A state with `always` transitions is left at once. The two fields exist for the compiler alone.
 */
export type FlatMachine<Context, Event extends EventObject> = AnyStateMachine & {
  readonly contextType?: Context;
  readonly eventType?: Event;
};

/** All that there is to a flat machine's snapshot. */
export interface State<Context> {
  readonly value: string;
  readonly context: Context;
}

/** Gives the state after an event, or undefined if the machine does not take that event there. */
export type Step<Context, Event> = (state: State<Context>, event: Event) => State<Context> | undefined;

/** A private copy of a state, whose fields are overwritten at each step. */
export interface Cursor<Context> {
  value: string;
  context: Context;
}

/** Moves the cursor on, and says whether the machine took the event. */
export type Advance<Context, Event> = (cursor: Cursor<Context>, event: Event) => boolean;

type Rule<Context, Event, Result> = (input: { context: Context; event: Event }) => Result;

interface Move<Context, Event> {
  readonly guard: Rule<Context, Event, boolean> | undefined;
  readonly assigners: readonly Rule<Context, Event, Partial<Context>>[];
  readonly target: string | undefined;
  /** The target's `always` transitions. They may not lead back to it. */
  readonly next: readonly Move<Context, Event>[] | undefined;
}

function moveOf<Context, Event>(machine: AnyStateMachine, transition: AnyTransitionDefinition): Move<Context, Event> {
  const { guards, actions } = machine.implementations as unknown as {
    guards: Record<string, Rule<Context, Event, boolean>>;
    actions: Record<string, { assignment?: Rule<Context, Event, Partial<Context>> }>;
  };
  const named = <Found>(found: Found | undefined): Found => {
    if (typeof found === 'function') return found;
    throw new Error(`${machine.id}: ${transition.eventType} has a guard or action that is not a named, pure function`);
  };
  const target = transition.target?.[0];
  return {
    guard: transition.guard === undefined ? undefined : named(guards[transition.guard as string]),
    assigners: transition.actions.map((name) => named(actions[name as string]?.assignment)),
    target: target?.key,
    next: target?.always?.map((onward) => moveOf<Context, Event>(machine, onward)),
  };
}

/** To xstate, a transition with neither actions nor a target forbids its event. */
function hasEffect<Context, Event>({ assigners, target }: Move<Context, Event>): boolean {
  return assigners.length > 0 || target !== undefined;
}

/** By state and event type, the moves in the order that xstate tries them. */
function movesOf<Context, Event extends EventObject>(
  machine: FlatMachine<Context, Event>,
): Map<string, Map<string, Move<Context, Event>[]>> {
  const movesByState = new Map<string, Map<string, Move<Context, Event>[]>>();
  for (const [value, node] of Object.entries(machine.root.states)) {
    const movesByType = new Map<string, Move<Context, Event>[]>();
    for (const [type, transitions] of [...node.transitions, ...machine.root.transitions]) {
      const moves = transitions.map((transition) => moveOf<Context, Event>(machine, transition));
      movesByType.set(type, [...(movesByType.get(type) ?? []), ...moves]);
    }
    movesByState.set(value, movesByType);
  }
  return movesByState;
}

/** Says whether the machine takes an event, as xstate's `can` does, but fast enough to ask in every state. */
export function acceptor<Context, Event extends EventObject>(
  machine: FlatMachine<Context, Event>,
): (state: State<Context>, event: Event) => boolean {
  const movesByState = movesOf(machine);
  return ({ value, context }, event) => {
    const moves = movesByState.get(value)?.get(event.type);
    const move = moves?.find(({ guard }) => !guard || guard({ context, event }));
    return move !== undefined && hasEffect(move);
  };
}

/**
 * Advances a machine from any state by calling its own guards and assigners. Composition and refinement take millions
 * of steps, for which xstate's interpreter is too slow.
 */
export function advancer<Context extends object, Event extends EventObject>(
  machine: FlatMachine<Context, Event>,
): Advance<Context, Event> {
  const movesByState = movesOf(machine);
  return (cursor, event) =>
    takeFirst(movesByState.get(cursor.value)?.get(event.type) ?? [], cursor, { context: cursor.context, event });
}

function takeFirst<Context extends object, Event>(
  moves: readonly Move<Context, Event>[],
  cursor: Cursor<Context>,
  input: { context: Context; event: Event },
): boolean {
  for (const move of moves) {
    const { guard, assigners, target, next } = move;
    if (guard && !guard(input)) continue;
    for (const assigner of assigners) {
      // Object.assign takes several times as long for so few keys.
      const changes = assigner(input) as Context;
      for (const key in changes) input.context[key] = changes[key];
    }
    cursor.value = target ?? cursor.value;
    if (next) takeFirst(next, cursor, input);
    return hasEffect(move);
  }
  return false;
}

export function cursorAt<Context>({ value, context }: State<Context>): Cursor<Context> {
  return { value, context: { ...context } };
}

/** Like {@link advancer}, but leaves the old state as it is. */
export function stepper<Context extends object, Event extends EventObject>(
  machine: FlatMachine<Context, Event>,
): Step<Context, Event> {
  const advance = advancer(machine);
  return (state, event) => {
    const cursor = cursorAt(state);
    return advance(cursor, event) ? cursor : undefined;
  };
}

/** Where the machine starts. */
export function initialState<Context, Event extends EventObject>(machine: FlatMachine<Context, Event>): State<Context> {
  const { initial, context } = machine.config as { initial: string; context: Context };
  return { value: initial, context };
}

/** A machine does not take an event in the state that it is in. */
export class Disallowed extends Error {
  constructor(state: State<unknown>, event: unknown) {
    super(`${JSON.stringify(event)} is not allowed in state ${state.value}, ${JSON.stringify(state.context)}`);
  }
}

/** Takes a step, or throws {@link Disallowed}. */
export function forced<Context, Event>(
  step: Step<Context, Event>,
  state: State<Context>,
  event: Event,
): State<Context> {
  const next = step(state, event);
  if (!next) throw new Disallowed(state, event);
  return next;
}
