import { Replay } from './analysis/replay.js';
import { auditSymmetry } from './analysis/symmetry.js';
import { Verdict } from './analysis/verdict.js';
import { Budget, OutOfMemory } from './budget.js';
import { LEAST_CARE, StartOver, type Care } from './care.js';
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
    if (cause instanceof StartOver) throw cause;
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

async function searchOnce(options: CheckOptions, care: Care, engine: Engine): Promise<CheckResult> {
  const budget = new Budget(options.maxMemoryBytes);
  const system = new System(options.machine, options.events, care, budget, engine);
  const questions = new Questions(options, system);
  const initial = start(system, questions, options);
  const layout = new Layout(new Widener(budget, options.ranges ?? {}));
  const store = new StateStore(layout, budget, options.maxStates ?? Infinity, questions.asksOfRuns);
  const search = new Search(system, questions, store, budget);
  try {
    await search.run(initial);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const placed = located(error, search, initial);
    search.audits.afterError(initial);
    throw placed;
  }
  return new Verdict(search, initial).result();
}

async function searchWithCare(options: CheckOptions, engine: Engine, care = LEAST_CARE): Promise<CheckResult> {
  try {
    return await searchOnce(options, care, engine);
  } catch (error) {
    if (!(error instanceof StartOver)) throw error;
    return searchWithCare(options, engine, { ...care, ...error.needed });
  }
}

/** The whole of `check`, with a choice of engine. */
export async function explore(given: unknown, engine: Engine): Promise<CheckResult> {
  const options = vetOptions(given);
  const result = await searchWithCare(options, engine);
  return options.symmetry ? auditSymmetry(options, result, (whole) => searchWithCare(whole, engine)) : result;
}
