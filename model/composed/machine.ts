import { createMachine, type AnyStateMachine } from 'xstate';
import { epochMachine } from '../epoch/machine.js';
import { without } from '../lists.js';
import { stackMachine } from '../stack/machine.js';
import { initialState } from '../stepper.js';
import { dispatching, INTERACTIVE, OTHER, settingOf, type Setting } from './region.js';
import { clock, cpu } from './regions/cpu.js';
import { inputFirst } from './regions/input-first.js';
import { loans } from './regions/loans.js';
import { game, key, server } from './regions/programs.js';
import { ranking, UNRATED } from './regions/ranking.js';
import { reserve } from './regions/reserve.js';
import { BATCH, X, type DesktopBounds, type DesktopContext, type DesktopEvent } from './state.js';

/** X is INTERACTIVE from the start, and only the batch jobs are runnable. */
function atBoot({ tasks, topQuantumTicks, otherQuantumTicks, repair }: Setting): DesktopContext {
  const zeros = tasks.map(() => 0);
  const batchJobs = tasks.slice(BATCH);
  const noMembers = initialState(epochMachine({ quanta: zeros }));
  const stack = initialState(stackMachine({ tasks: [], rrQuantumTicks: 1 }));
  const { dispatcher } = dispatching({ dispatcher: { stack, epochs: { interactive: noMembers, other: noMembers } } }, (booting) => {
    booting.admit(X, INTERACTIVE, topQuantumTicks);
    for (const task of without(tasks, X)) booting.admit(task, OTHER, otherQuantumTicks);
    for (const task of batchJobs) booting.wake(task);
    if (booting.isDecisionDue) booting.pick();
  });
  return {
    dispatcher,
    tickOfSecond: 0,
    workTicks: zeros,
    edges: [],
    ratings: UNRATED,
    changes: UNRATED,
    loanTicks: zeros,
    front: [],
    served: tasks.map(() => false),
    line: repair?.reserveAfterTicks === undefined ? [] : batchJobs,
    owedTicks: 0,
  };
}

/**
 * The whole feedback loop of Etsion 2002, §7.6: the four machines and the search, scheduling X, an xterm with vi
 * behind it, a game and batch jobs. Each program is a region, and so is each part of the scheduler and each repair.
 * All work takes whole ticks, so billing is exact.
 */
export function desktopMachine(bounds: DesktopBounds): AnyStateMachine {
  const setting = settingOf(bounds);
  const { repair = {} } = bounds;
  return createMachine({
    types: { context: {} as DesktopContext, events: {} as DesktopEvent },
    id: 'desktop',
    type: 'parallel',
    context: atBoot(setting),
    states: {
      key: key(setting),
      game: game(),
      server: server(),
      // A loan ends before the ranking that it would outlast, and those that go first follow the ranking's moves.
      ...(repair.loans && { loans: loans(setting) }),
      ranking: ranking(setting),
      ...(repair.inputFirstTicks && { inputFirst: inputFirst(repair.inputFirstTicks) }),
      ...(repair.reserveAfterTicks && { reserve: reserve() }),
      cpu: cpu(setting),
      clock: clock(setting),
    },
  });
}
