import { createMachine, type AnyStateMachine } from 'xstate';
import type { EpochContext } from '../epoch/rules.js';
import { NOBODY, without } from '../lists.js';
import { stackMachine } from '../stack/machine.js';
import { initialState, type State } from '../stepper.js';
import { dispatching, INTERACTIVE, OTHER, settingOf, type Setting } from './region.js';
import { answers, inheritance } from './regions/waits.js';
import { classes } from './regions/classes.js';
import { indexer } from './regions/lock.js';
import { clock, cpu } from './regions/cpu.js';
import { inputFirst } from './regions/input-first.js';
import { loans } from './regions/loans.js';
import { frame, game, key } from './regions/programs.js';
import { ranking, unrated } from './regions/ranking.js';
import { reserve } from './regions/reserve.js';
import { BATCH, X, type DesktopBounds, type DesktopContext, type DesktopEvent } from './state.js';

/** X is INTERACTIVE from the start, and only the batch jobs are runnable. */
function atBoot({ tasks, topQuantumTicks, otherQuantumTicks, repair }: Setting): DesktopContext {
  // The checker is quickest on a context that holds no object twice.
  const zeros = (): number[] => tasks.map(() => 0);
  const batchJobs = tasks.slice(BATCH);
  const noMembers = (): State<EpochContext> => ({
    value: 'idle',
    context: { counters: zeros(), quanta: zeros(), queue: [], current: NOBODY },
  });
  const stack = initialState(stackMachine({ tasks: [], rrQuantumTicks: 1 }));
  const { dispatcher } = dispatching(
    { dispatcher: { stack, epochs: { interactive: noMembers(), other: noMembers() } } },
    (booting) => {
      booting.admit(X, INTERACTIVE, topQuantumTicks);
      for (const task of without(tasks, X)) booting.admit(task, OTHER, otherQuantumTicks);
      for (const task of batchJobs) booting.wake(task);
      if (booting.isDecisionDue) booting.pick();
    },
  );
  return {
    dispatcher,
    tickOfSecond: 0,
    workTicks: zeros(),
    lockOwner: NOBODY,
    isLockAwaited: false,
    edges: [],
    ratings: unrated(),
    changes: unrated(),
    rankedTicks: zeros().with(X, topQuantumTicks),
    loanTicks: zeros(),
    owes: tasks.map(() => false),
    waitsFor: tasks.map(() => NOBODY),
    front: [],
    served: tasks.map(() => false),
    line: repair?.reserveAfterTicks === undefined ? [] : batchJobs,
    owedTicks: 0,
  };
}

/**
 * The whole feedback loop of Etsion 2002, §7.6: the four machines and the search, scheduling X, an xterm with vi
 * behind it, a game, an indexer and batch jobs. Each program is a region, and so is each part of the scheduler and each repair.
 * All work takes whole ticks, so billing is exact.
 */
export function desktopMachine(bounds: DesktopBounds): AnyStateMachine {
  const setting = settingOf(bounds);
  const { lock, repair = {} } = bounds;
  return createMachine({
    types: { context: {} as DesktopContext, events: {} as DesktopEvent },
    id: 'desktop',
    type: 'parallel',
    context: () => atBoot(setting),
    states: {
      key: key(setting),
      game: game(),
      frame: frame(),
      ...(lock && { indexer: indexer(lock) }),
      ranking: ranking(setting),
      ...(repair.loans && { loans: loans(setting) }),
      ...(repair.answers && { answers: answers() }),
      ...(repair.inheritance && { inheritance: inheritance() }),
      classes: classes(setting),
      ...(repair.inputFirstTicks && { inputFirst: inputFirst(repair.inputFirstTicks) }),
      ...(repair.reserveAfterTicks && { reserve: reserve() }),
      cpu: cpu(setting),
      clock: clock(setting),
    },
  });
}
