// The two programs that share a lock. An unlock passes it straight to the other, if that one is waiting.
import { assign } from 'xstate';
import { NOBODY } from '../../lists.js';
import type { Action, On, Region, Transition, Update } from '../region.js';
import { DAEMON, INDEXER, VI, type Contention } from '../state.js';
import { begin, decide, findsLockTaken, finishes, handsOver, isWoken, rest, runs } from './steps.js';
import { waitFor, wake, wakeByItself } from './steps.js';

const takeLock = ({ event }: On<'work'>): Update => ({ lockOwner: event.task });
const awaitLock = (): Update => ({ isLockAwaited: true });
const unlock = (): Update => ({ lockOwner: NOBODY });
const passLock = ({ event }: On<'work'>): Update => ({
  lockOwner: event.task === VI ? INDEXER : VI,
  isLockAwaited: false,
});

/** The task finishes, unlocks, and then does the rest. */
function unlocking(task: number, other: number, then: Action[], target: string): Transition<'work'>[] {
  return [
    { guard: handsOver(task), actions: [assign(passLock), wake(other, task), ...then], target },
    { guard: finishes(task), actions: [assign(unlock), ...then], target },
  ];
}

function blocking(task: number, other: number): Transition<'work'> {
  return { guard: findsLockTaken(task), actions: [assign(awaitLock), waitFor(other)], target: 'awaitsLock' };
}

/** The states that take the place of vi's stage. `reply` and `target` are what follows the stage. */
export function viWithLock(maxTicks: number, reply: Action[], target: string): Record<string, Region> {
  return {
    inVi: {
      entry: begin(VI, maxTicks),
      on: {
        work: [
          blocking(VI, INDEXER),
          ...unlocking(VI, INDEXER, reply, target),
          { guard: runs(VI), actions: assign(takeLock) },
        ],
      },
    },
    awaitsLock: { on: { wake: { guard: isWoken(VI), target: 'inVi' } } },
  };
}

/** The indexer takes the lock, works, perhaps waits for the daemon's reply, and unlocks. */
export function indexer({ maxHoldTicks, maxDaemonTicks }: Contention): Region {
  const done = { work: unlocking(INDEXER, VI, [rest], 'asleep') };
  const asking: Region['on'] = {
    work: { guard: finishes(INDEXER), actions: [wake(DAEMON, INDEXER, 'request'), waitFor(DAEMON)], target: 'asks' },
  };
  return {
    initial: 'asleep',
    states: {
      asleep: { on: { index: { actions: [wakeByItself(INDEXER), decide], target: 'wantsLock' } } },
      wantsLock: {
        on: {
          work: [blocking(INDEXER, VI), { guard: runs(INDEXER), actions: assign(takeLock), target: 'holds' }],
        },
      },
      awaitsLock: { on: { wake: { guard: isWoken(INDEXER), target: 'holds' } } },
      holds: { entry: begin(INDEXER, maxHoldTicks), on: maxDaemonTicks ? asking : done },
      ...(maxDaemonTicks && {
        asks: {
          entry: begin(DAEMON, maxDaemonTicks),
          on: { work: { guard: finishes(DAEMON), actions: [wake(INDEXER, DAEMON), rest], target: 'hasReply' } },
        },
        hasReply: { on: done },
      }),
    },
  };
}
