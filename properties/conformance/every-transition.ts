import { TestModel } from '@xstate/test';
import type { EventObject } from 'xstate';
import { messageOf } from '../../impl/errors.js';
import { formatEvents } from '../../model/checker/format-events.js';
import { stepper, type State } from '../../model/stepper.js';
import { assertAgreement, type Binding, type Outcome } from './binding.js';

/** An event and the state that it leads to. A path's first step is xstate's own start event. */
interface PathStep<Context, Event> {
  readonly event: Event;
  readonly state: State<Context>;
}

type Path<Context, Event> = PathStep<Context, Event>[];

/** The part of @xstate/test that is used here. Its own types were written for an earlier xstate. */
interface Tester<Context, Event> {
  getShortestPaths(): { steps: Path<Context, Event> }[];
  getAdjacencyList(): { state: State<Context>; event: Event; nextState: State<Context> }[];
  testPathSync(
    path: { steps: Path<Context, Event>; state: State<Context> },
    hooks: {
      events: Record<string, (step: PathStep<Context, Event>) => void>;
      states: Record<'*', (state: State<Context>) => void>;
    },
  ): void;
}

function keyOf({ value, context }: State<unknown>): string {
  return JSON.stringify([value, context]);
}

function testerOf<Context extends object, Event extends EventObject>(
  { machine }: Binding<Context, Event>,
  events: readonly Event[],
): Tester<Context, Event> {
  const step = stepper(machine);
  const options = {
    events: (state: State<Context>) => events.filter((event) => step(state, event)),
    serializeState: keyOf,
  };
  // `createTestModel` would add a bare event for each type that the list leaves out in a state.
  return new (TestModel as unknown as new (machine: unknown, options: unknown) => Tester<Context, Event>)(
    machine,
    options,
  );
}

/** The transitions that no path has taken yet, by the state that they leave. */
class Untaken<Context, Event> {
  readonly byState = new Map<string, PathStep<Context, Event>[]>();
  readonly total: number;

  constructor(model: Tester<Context, Event>) {
    const transitions = model.getAdjacencyList();
    this.total = transitions.length;
    for (const { state, event, nextState } of transitions) {
      const key = keyOf(state);
      this.byState.set(key, [...(this.byState.get(key) ?? []), { event, state: nextState }]);
    }
  }

  get count(): number {
    return [...this.byState.values()].reduce((sum, steps) => sum + steps.length, 0);
  }

  strike(from: string, taken: Event): void {
    const left = this.byState.get(from)?.filter(({ event }) => event !== taken);
    if (left) this.byState.set(from, left);
  }

  /** Goes on from a state for as long as there is an untaken transition. */
  walkFrom(key: string): Path<Context, Event> {
    const walk: Path<Context, Event> = [];
    for (let step = this.byState.get(key)?.pop(); step; step = this.byState.get(keyOf(step.state))?.pop()) {
      walk.push(step);
    }
    return walk;
  }
}

/** @xstate/test's shortest paths reach every state but not every transition, so paths for the others are added. */
function coveringPaths<Context, Event>(model: Tester<Context, Event>): [Path<Context, Event>[], summary: string] {
  const untaken = new Untaken(model);
  const paths = model.getShortestPaths().map(({ steps }) => steps);
  const routes = new Map<string, Path<Context, Event>>();
  for (const path of paths) {
    const keys = path.map(({ state }) => keyOf(state));
    keys.forEach((key, index) => {
      if (!routes.has(key)) routes.set(key, path.slice(0, index + 1));
      if (index > 0) untaken.strike(keys[index - 1]!, path[index]!.event);
    });
  }
  const missed = untaken.count;
  for (const [key, route] of routes) {
    for (let walk = untaken.walkFrom(key); walk.length > 0; walk = untaken.walkFrom(key))
      paths.push([...route, ...walk]);
  }
  if (untaken.count > 0) throw new Error(`${untaken.count} transitions lie on no path`);
  return [paths, `all ${untaken.total} transitions of ${routes.size} states, ${missed} of them off the shortest paths`];
}

/** Runs one path on a fresh component, and says where it first departs from the model. */
function departureOn<Context, Event extends EventObject>(
  model: Tester<Context, Event>,
  binding: Binding<Context, Event>,
  path: Path<Context, Event>,
): string | undefined {
  const subject = binding.create();
  const applied: Event[] = [];
  const apply = ({ event }: PathStep<Context, Event>): void => {
    applied.push(event);
    subject.apply(event);
  };
  const events = Object.fromEntries(path.slice(1).map(({ event }) => [event.type, apply]));
  const states = { '*': (state: State<Context>) => assertAgreement(subject.view(), binding.expected(state)) };
  try {
    model.testPathSync({ steps: path, state: path.at(-1)!.state }, { events, states });
    return undefined;
  } catch (error) {
    const [firstLine] = messageOf(error).split('\n');
    return `after ${applied.length > 0 ? formatEvents(applied) : 'no event'}, ${firstLine}`;
  }
}

/** Drives the component through every transition of its model, and compares their states after each step. */
export function checkEveryTransition<Context extends object, Event extends EventObject>(
  binding: Binding<Context, Event>,
  events: readonly Event[],
): Outcome {
  const model = testerOf(binding, events);
  const [paths, summary] = coveringPaths(model);
  // Short paths go first, so that a failure is easy to read.
  paths.sort((a, b) => a.length - b.length);
  for (const [index, path] of paths.entries()) {
    const message = departureOn(model, binding, path);
    if (message) return { runs: index + 1, summary, message };
  }
  return { runs: paths.length, summary };
}
