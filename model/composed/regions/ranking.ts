import { assign } from 'xstate';
import { levelQuantumTicks, nextRating } from '../../decay/rules.js';
import { edgesMachine, type Edge, type EdgesEvent } from '../../edges/machine.js';
import { NOBODY } from '../../lists.js';
import { initialState, stepper } from '../../stepper.js';
import { levelsOf, type Rating } from '../classification.js';
import type { On, Region, Setting, Update } from '../region.js';
import { GAME, X, XTERM, type DesktopContext } from '../state.js';

export function unrated(): Rating[] {
  return [XTERM, GAME].map((process) => ({ process, input: 0, output: 0 }));
}

const SLOTS = 12;
/** One event, or the least drawing that earns a rating, since averages round down. */
const REPORTED = { input: 1, output: 2 };

/** No array fills among so few processes, so an edge's age plays no part. Forgetting it saves most of the states. */
function byEnds(one: Edge, other: Edge): number {
  return one.from - other.from || one.to - other.to;
}

function average({ context: { ratings, changes } }: On): Update {
  return {
    ratings: ratings.map(({ process, input, output }, client) => ({
      process,
      input: nextRating(input, changes[client]!.input),
      output: nextRating(output, changes[client]!.output),
    })),
    changes: unrated(),
  };
}

/** The evidence of §8.1 and §8.2, and the search that each second ranks the processes by it (§8.3.2). */
export function ranking({ hz, maxCount, traversal, tasks }: Setting): Region {
  const graph = edgesMachine({ slots: SLOTS, maxWeight: maxCount });
  const [step, start] = [stepper(graph), initialState(graph)];
  const ladderTicks = tasks.map((_, level) => levelQuantumTicks(level, hz));

  /** A signal that the graph refuses is one to an edge that has reached `maxCount`. */
  function toGraph({ edges }: DesktopContext, event: EdgesEvent): Update {
    const next = step({ value: start.value, context: { ...start.context, edges } }, event)?.context.edges ?? edges;
    return { edges: next.length > edges.length ? next.toSorted(byEnds) : next };
  }
  const byProcess = ({ event }: On<'wake'>): boolean => event.waker !== NOBODY;
  const signal = ({ context, event }: On<'wake'>): Update =>
    toGraph(context, { type: 'signal', from: event.task, to: event.waker });
  const halve = ({ context }: On): Update => toGraph(context, { type: 'halve' });

  const count = ({ context, event: { client, kind } }: On<'report'>): Update => ({
    changes: context.changes.map((old) =>
      old.process === client ? { ...old, [kind]: Math.min(maxCount, old[kind] + REPORTED[kind]) } : old,
    ),
  });

  function search({ context: { edges, ratings } }: On): Update {
    const levels = levelsOf({ server: X, edges, ratings, traversal });
    return { rankedTicks: tasks.map((task) => (levels.has(task) ? ladderTicks[levels.get(task)!]! : 0)) };
  }

  return {
    on: {
      wake: { guard: byProcess, actions: assign(signal) },
      report: { actions: assign(count) },
      second: { actions: [assign(average), assign(search), assign(halve)] },
    },
  };
}
