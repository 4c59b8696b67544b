import { assign } from 'xstate';
import { levelQuantumTicks, nextRating } from '../../decay/rules.js';
import { edgesMachine, type EdgesEvent } from '../../edges/machine.js';
import { NOBODY } from '../../lists.js';
import { initialState, stepper } from '../../stepper.js';
import { levelsOf, type Rating } from '../classification.js';
import { dispatching, INTERACTIVE, OTHER, type On, type Region, type Setting, type Update } from '../region.js';
import { GAME, X, XTERM, type DesktopContext } from '../state.js';

export const UNRATED: readonly Rating[] = [XTERM, GAME].map((process) => ({ process, input: 0, output: 0 }));

const SLOTS = 12;
/** One event, or the least drawing that earns a rating, since averages round down. */
const REPORTED = { input: 1, output: 2 };

function average({ context: { ratings, changes } }: On): Update {
  return {
    ratings: ratings.map(({ process, input, output }, client) => ({
      process,
      input: nextRating(input, changes[client]!.input),
      output: nextRating(output, changes[client]!.output),
    })),
    changes: UNRATED,
  };
}

/** The evidence of §8.1 and §8.2, and the search that each second ranks the processes by it (§8.3.2). */
export function ranking({ hz, maxCount, traversal, tasks, otherQuantumTicks }: Setting): Region {
  const graph = edgesMachine({ slots: SLOTS, maxWeight: maxCount });
  const [step, start] = [stepper(graph), initialState(graph)];

  /** A signal that the graph refuses is one to an edge that has reached `maxCount`. */
  const toGraph = ({ edges }: DesktopContext, event: EdgesEvent): Update => ({
    edges: step({ value: start.value, context: { ...start.context, edges } }, event)?.context.edges ?? edges,
  });
  const byProcess = ({ event }: On<'wake'>): boolean => event.waker !== NOBODY;
  const signal = ({ context, event }: On<'wake'>): Update =>
    toGraph(context, { type: 'signal', from: event.task, to: event.waker });
  const halve = ({ context }: On): Update => toGraph(context, { type: 'halve' });

  const count = ({ context, event: { client, kind } }: On<'report'>): Update => ({
    changes: context.changes.map((old) =>
      old.process === client ? { ...old, [kind]: Math.min(maxCount, old[kind] + REPORTED[kind]) } : old,
    ),
  });

  function rank({ context }: On): Update {
    const levels = levelsOf({ server: X, edges: context.edges, ratings: context.ratings, traversal });
    return dispatching(context, (cpu) => {
      for (const task of tasks) {
        const level = levels.get(task);
        const isPromoted = cpu.classOf(task) === 'interactive';
        if (level !== undefined && isPromoted) cpu.retune(task, levelQuantumTicks(level, hz));
        else if (level !== undefined) cpu.move(task, INTERACTIVE, levelQuantumTicks(level, hz));
        else if (isPromoted && context.loanTicks[task] === 0) cpu.move(task, OTHER, otherQuantumTicks);
      }
    });
  }

  return {
    on: {
      wake: { guard: byProcess, actions: assign(signal) },
      report: { actions: assign(count) },
      second: { actions: [assign(average), assign(rank), assign(halve)] },
    },
  };
}
