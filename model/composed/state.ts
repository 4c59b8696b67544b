import type { Edge } from '../edges/machine.js';
import type { Rating, Traversal } from './classification.js';
import type { DispatcherState } from './dispatcher.js';

/** The desktop's processes, oldest first. Each has one task of the same number. */
export const X = 0;
export const XTERM = 1;
export const VI = 2;
export const GAME = 3;
export const BATCH = 4;

/** A key goes X → xterm → vi, and its echo vi → xterm → X. */
export const KEY_ROUTE: readonly number[] = [X, XTERM, VI, XTERM, X];
export const NO_KEY = -1;

/** What `flow-fair` adds to `flow`, beside its one-way search. */
export interface Repair {
  /** X lends INTERACTIVE to whomever it wakes, and a holder passes what is left of its loan on. */
  readonly loans: boolean;
  /** After INTERACTIVE has taken so many ticks from OTHER, OTHER's longest waiter runs for one. */
  readonly reserveAfterTicks?: number;
}

export interface DesktopBounds {
  /** A slow clock scales the quanta down while keeping their real durations. */
  readonly hz: number;
  readonly traversal: Traversal;
  readonly carryOver: boolean;
  /** Whether a batch job, which talks to nobody, is runnable throughout. */
  readonly batchJob: boolean;
  /** Each stage of a key takes from one tick to this many. */
  readonly maxStageTicks: number;
  /** Edge weights, and a second's count of events or pixels, stop growing here. */
  readonly maxCount: number;
  readonly repair?: Repair;
}

export interface DesktopContext {
  readonly dispatcher: DispatcherState;
  readonly edges: readonly Edge[];
  /** One entry for each X client: the averages, and the counts of the present second. */
  readonly ratings: readonly Rating[];
  readonly changes: readonly Rating[];
  readonly tickOfSecond: number;
  /** The key's place on its route, and the ticks that it has had there. */
  readonly stage: number;
  readonly stageTicks: number;
  /** Whether X has a frame of the game's to draw. */
  readonly hasFrame: boolean;
  /** Under the repair: the ticks left on each process's loan. */
  readonly loanTicks: readonly number[];
  /** Under the repair: OTHER's runnable tasks, least recently served first, and what INTERACTIVE has taken from them. */
  readonly line: readonly number[];
  readonly owedTicks: number;
  readonly inReserve: boolean;
}
