import type { Edge } from '../edges/machine.js';
import type { Rating, Traversal } from './classification.js';
import type { DispatcherState } from './dispatcher.js';

/** The desktop's processes, oldest first. Each has one task of the same number. */
export const X = 0;
export const XTERM = 1;
export const VI = 2;
export const GAME = 3;
export const INDEXER = 4;
export const DAEMON = 5;
/** The first of the batch jobs. */
export const BATCH = 6;

export const NAMES = ['X', 'xterm', 'vi', 'game', 'indexer', 'daemon'];

/** What `flow-fair` adds to `flow`, beside its one-way search. */
export interface Repair {
  /** X lends INTERACTIVE to whomever it wakes, and a holder passes what is left of its loan on. */
  readonly loans?: boolean;
  /** A task that is handed input owes an answer, and has the top quantum until it has given it. */
  readonly answers?: boolean;
  /** Whoever an interactive task waits for, directly or through others, is interactive too. */
  readonly inheritance?: boolean;
  /** X goes first in INTERACTIVE, and so for this many ticks do the tasks that a key wakes. */
  readonly inputFirstTicks?: number;
  /** After INTERACTIVE has taken so many ticks from OTHER, OTHER's longest waiter runs for one. */
  readonly reserveAfterTicks?: number;
}

/** vi needs a lock for each key, and an indexer takes that lock whenever it likes. */
export interface Contention {
  /** The indexer works for one tick up to this many while it holds the lock. */
  readonly maxHoldTicks: number;
  /** If given, the indexer then keeps the lock until a daemon, which works as long as this, has replied. */
  readonly maxDaemonTicks?: number;
}

export interface DesktopBounds {
  /** A slow clock scales the quanta down while keeping their real durations. */
  readonly hz: number;
  readonly traversal: Traversal;
  /** The jobs that talk to nobody and are runnable throughout. */
  readonly batchJobs: number;
  /** Each stage of a key takes from one tick to this many. */
  readonly maxStageTicks: number;
  /** Edge weights, and a second's count of events or pixels, stop growing here. */
  readonly maxCount: number;
  readonly lock?: Contention;
  readonly repair?: Repair;
}

/** A task that goes first in INTERACTIVE, and for how long it still may. */
export interface Place {
  readonly task: number;
  readonly ticks: number;
}

export interface DesktopContext {
  readonly dispatcher: DispatcherState;
  readonly tickOfSecond: number;
  /** By task: the most ticks that its present piece of work may still take, if that may be more than one. */
  readonly workTicks: readonly number[];
  readonly lockOwner: number;
  readonly isLockAwaited: boolean;
  readonly edges: readonly Edge[];
  /** One entry for each X client: the averages, and the counts of the present second. */
  readonly ratings: readonly Rating[];
  readonly changes: readonly Rating[];
  /** By task: the quantum that the last search gave it, or 0 if it was not reached. */
  readonly rankedTicks: readonly number[];
  /** By task: the ticks left on its loan, whether it owes an answer, and whom it is blocked on. */
  readonly loanTicks: readonly number[];
  readonly owes: readonly boolean[];
  readonly waitsFor: readonly number[];
  /** Those that go first, in the order of their turns; and by task, whether it has had a tick of this epoch. */
  readonly front: readonly Place[];
  readonly served: readonly boolean[];
  /** OTHER's runnable tasks, least recently served first, and what INTERACTIVE has taken from them. */
  readonly line: readonly number[];
  readonly owedTicks: number;
}

/** What the user and the clock do. */
export type OuterEvent =
  /** The user presses a key in the xterm. */
  | { type: 'press' }
  /** The game starts or resumes. It then draws through X at every tick that it gets, and never blocks. */
  | { type: 'play' }
  | { type: 'pause' }
  /** The indexer wakes up, to take the lock once. */
  | { type: 'index' }
  /** A tick passes, and `finishes` says whether the running task is then done with its piece of work. */
  | { type: 'tick'; finishes: boolean };

/** What the regions tell each other within one step. */
export type InnerEvent =
  /** A task has had a tick, and so its program goes on. */
  | { type: 'work'; task: number; finishes: boolean }
  /** `brings` is new work for the task, as opposed to the end of a wait. */
  | { type: 'wake'; task: number; waker: number; brings?: 'input' | 'request' }
  /** The running task waits for another, or for nobody: then it has nothing more to do. */
  | { type: 'block'; on: number }
  /** X has sent a client an event, or has drawn for it. */
  | { type: 'report'; client: number; kind: 'input' | 'output' }
  /** The repairs account for the tick, once the program has woken whom it would. */
  | { type: 'charge'; task: number }
  | { type: 'second' }
  | { type: 'tickEnds' }
  | { type: 'decide' }
  /** The thesis's rules have chosen a member of INTERACTIVE, perhaps by beginning a new epoch there. */
  | { type: 'chosen'; isNewEpoch: boolean };

export type DesktopEvent = OuterEvent | InnerEvent;
