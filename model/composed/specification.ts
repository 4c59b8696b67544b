import type { AnyStateMachine } from 'xstate';
import { isWaiting } from '../behaviour.js';
import type { CheckOptions, WorstCaseQuery } from '../checker/types.js';
import { levelQuantumTicks } from '../decay/rules.js';
import { desktopMachine } from './machine.js';
import { isInteractive, isRunnable, runningIn } from './region.js';
import { BATCH, DAEMON, GAME, INDEXER, VI, X, XTERM } from './state.js';
import type { DesktopBounds, DesktopContext, OuterEvent } from './state.js';

export const XTERM_RUNS = 'the xterm gets to run';
export const VI_RUNS = 'vi, which the user typed to, gets to run';
export const KEY_ECHOED = 'every key is echoed';
export const GAME_RUNS = 'the game gets to run';
export const BATCH_RUNS = 'the batch job gets to run';
export const LOCK_GRANTED = 'vi gets the lock';
export const NO_INVERSION = 'whoever keeps vi from its lock is interactive';
export const ECHO_TICKS = 'ticks from a key to its echo';
export const LOCK_TICKS = 'ticks that vi waits for the lock';

export interface DesktopScope extends DesktopBounds {
  /** Whether the game may stop and resume. Otherwise, once started, it plays for ever. */
  readonly pauses: boolean;
}

/** X, xterm, vi, xterm, X. */
const STAGES = 5;

interface Snapshot {
  readonly value: { readonly key: string };
  readonly context: DesktopContext;
}

type Question = (snapshot: Snapshot) => boolean;

const isEchoed: Question = ({ value }) => value.key === 'echoed';
const isTyped: Question = (snapshot) => !isEchoed(snapshot);
const awaitsLock: Question = ({ value }) => value.key === 'awaitsLock';
const hasNoInversion: Question = (snapshot) =>
  !awaitsLock(snapshot) ||
  [INDEXER, DAEMON].every((task) => !isRunnable(snapshot.context, task) || isInteractive(snapshot.context, task));

function getsToRun(task: number): { from: Question; to: Question } {
  return {
    from: ({ context }) => isWaiting(context.dispatcher.stack.context, task),
    to: ({ context }) => runningIn(context) === task,
  };
}

/**
 * The longest that so much work may take once it is INTERACTIVE. Every epoch gives it a tick, so each rival spends at
 * most what it holds and one quantum for each tick of the work. The reserve adds its share, and batch load nothing.
 */
function allowedTicks(workTicks: number, rivals: number, { hz, repair }: DesktopBounds): number {
  const quantumTicks = levelQuantumTicks(0, hz);
  const interactiveTicks = workTicks + rivals * (2 * quantumTicks - 1 + workTicks * quantumTicks);
  return interactiveTicks + Math.ceil(interactiveTicks / (repair?.reserveAfterTicks ?? Infinity));
}

/** `flow` promises no bound. The rivals are X and the game, and whichever of the indexer and daemon is runnable. */
function worstCasesOf(bounds: DesktopBounds): CheckOptions['worstCases'] {
  const { maxStageTicks, lock, repair } = bounds;
  const wait = (during: Question, workTicks: number, rivals: number): WorstCaseQuery<AnyStateMachine> => ({
    while: during,
    cost: ({ type }: OuterEvent) => (type === 'tick' ? 1 : 0),
    ...(repair && { atMost: allowedTicks(workTicks, rivals, bounds) }),
  });
  const keyTicks = STAGES * maxStageTicks;
  if (!lock) return { [ECHO_TICKS]: wait(isTyped, keyTicks, 2) };
  // It takes the indexer a tick to unlock after a reply, and vi one to find the lock taken.
  const heldTicks = lock.maxHoldTicks + (lock.maxDaemonTicks ? lock.maxDaemonTicks + 1 : 0);
  return { [ECHO_TICKS]: wait(isTyped, keyTicks + 1 + heldTicks, 3), [LOCK_TICKS]: wait(awaitsLock, heldTicks, 2) };
}

function isKeptWaitingByGame(context: DesktopContext, task: number): boolean {
  const { counters, queue, current } = context.dispatcher.epochs.interactive!.context;
  return current === GAME && queue.includes(task) && counters[task]! > 0;
}

const INPUT_FIRST: CheckOptions['steps'] = {
  'X does not wait for the game while it has ticks left': (_, __, { context }: Snapshot) =>
    !isKeptWaitingByGame(context, X),
  'nor does the xterm when it is handed a key': (before: Snapshot, _, { value, context }: Snapshot) =>
    before.value.key !== 'inX' || value.key !== 'inXterm' || !isKeptWaitingByGame(context, XTERM),
};

/** Does everybody on the desktop get to run? The only assumption is that the clock keeps ticking. */
export function desktop(scope: DesktopScope): CheckOptions {
  const events: OuterEvent[] = [
    { type: 'press' },
    { type: 'play' },
    ...(scope.pauses ? [{ type: 'pause' } as const] : []),
    ...(scope.lock ? [{ type: 'index' } as const] : []),
    { type: 'tick', finishes: true },
    { type: 'tick', finishes: false },
  ];
  return {
    machine: desktopMachine(scope),
    events,
    deadlockFree: true,
    weaklyFair: ['tick'],
    always: {
      'X stays interactive': ({ context }: Snapshot) => isInteractive(context, X),
      'the batch job is never promoted': ({ context }: Snapshot) => !isInteractive(context, BATCH),
      ...(scope.lock && scope.repair && { [NO_INVERSION]: hasNoInversion }),
    },
    ...(scope.repair?.inputFirstTicks && { steps: INPUT_FIRST }),
    sometimes: {
      'vi and the game are both interactive': ({ context }: Snapshot) =>
        isInteractive(context, VI) && isInteractive(context, GAME),
    },
    leadsTo: {
      [XTERM_RUNS]: getsToRun(XTERM),
      [VI_RUNS]: getsToRun(VI),
      [GAME_RUNS]: getsToRun(GAME),
      ...(scope.batchJobs > 0 ? { [BATCH_RUNS]: getsToRun(BATCH) } : {}),
      ...(scope.lock
        ? { [LOCK_GRANTED]: { from: awaitsLock, to: (snapshot: Snapshot) => !awaitsLock(snapshot) } }
        : {}),
      [KEY_ECHOED]: { from: isTyped, to: isEchoed },
    },
    worstCases: worstCasesOf(scope),
  };
}
