import { Replay } from './analysis/replay.js';
import { Verdict } from './analysis/verdict.js';
import { Budget, OutOfMemory } from './budget.js';
import { messageOf, ModelError } from './errors.js';
import { formatEvents } from './format-events.js';
import { System, type Engine, type State } from './machine/system.js';
import { vetOptions } from './options.js';
import { Layout } from './packing/layout.js';
import { Widener } from './packing/shape.js';
import { Questions } from './questions.js';
import { Search } from './search/search.js';
import { StateStore } from './search/store.js';
import type { CheckOptions, CheckResult } from './types.js';

function start(system: System, questions: Questions, { input, ranges = {} }: CheckOptions): State {
  let initial: State;
  try {
    initial = system.initial(input);
    questions.canonical(initial.context);
  } catch (cause) {
    if (cause instanceof OutOfMemory) throw new ModelError('maxMemoryBytes leaves no room for the initial state.');
    throw new ModelError(`The machine cannot start: ${messageOf(cause)}`, { cause });
  }
  const stray = Object.keys(ranges).find((path) => !(path.split('.')[0]! in initial.context));
  if (stray !== undefined) throw new ModelError(`ranges.${stray} names no field of the context.`);
  return initial;
}

/** Adds to an error the way to the state in which it arose. */
function located(error: ModelError, search: Search, initial: State): ModelError {
  try {
    const { events } = new Replay(search, initial, search.current);
    const place = events.length === 0 ? 'In the initial state.' : `After: ${formatEvents(events)}`;
    return new ModelError(`${error.message}\n${place}`, { cause: error.cause });
  } catch {
    // A machine that is not pure may not take the same path twice.
    return error;
  }
}

/** The whole of `check`, with a choice of engine. */
export async function explore(given: unknown, engine: Engine): Promise<CheckResult> {
  const options = vetOptions(given);
  const budget = new Budget(options.maxMemoryBytes);
  const questions = new Questions(options);
  const system = new System(options.machine, options.events, budget, engine);
  const initial = start(system, questions, options);
  const layout = new Layout(new Widener(budget, options.ranges ?? {}));
  const search = new Search(system, questions, new StateStore(layout, budget, options.maxStates ?? Infinity), budget);
  try {
    await search.run(initial);
  } catch (error) {
    throw error instanceof ModelError ? located(error, search, initial) : error;
  }
  return new Verdict(search, initial).result();
}
