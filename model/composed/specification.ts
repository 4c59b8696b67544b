import { isWaiting } from '../behaviour.js';
import type { CheckOptions } from '../checker/types.js';
import { desktopMachine } from './machine.js';
import { isInteractive, runningIn } from './region.js';
import { BATCH, GAME, VI, X, XTERM, type DesktopBounds, type DesktopContext, type OuterEvent } from './state.js';

export const XTERM_RUNS = 'the xterm gets to run';
export const VI_RUNS = 'vi, which the user typed to, gets to run';
export const KEY_ECHOED = 'every key is echoed';
export const GAME_RUNS = 'the game gets to run';
export const BATCH_RUNS = 'the batch job gets to run';
export const ECHO_TICKS = 'ticks from a key to its echo';

export interface DesktopScope extends DesktopBounds {
  /** Whether the game may stop and resume. Otherwise, once started, it plays for ever. */
  readonly pauses: boolean;
}

interface Snapshot {
  readonly value: { readonly key: string };
  readonly context: DesktopContext;
}

type Question = (snapshot: Snapshot) => boolean;

const isEchoed: Question = ({ value }) => value.key === 'echoed';
const isTyped: Question = (snapshot) => !isEchoed(snapshot);

function getsToRun(task: number): { from: Question; to: Question } {
  return {
    from: ({ context }) => isWaiting(context.dispatcher.stack.context, task),
    to: ({ context }) => runningIn(context) === task,
  };
}

/** Does everybody on the desktop get to run? The only assumption is that the clock keeps ticking. */
export function desktop(scope: DesktopScope): CheckOptions {
  const events: OuterEvent[] = [
    { type: 'press' },
    { type: 'play' },
    ...(scope.pauses ? [{ type: 'pause' } as const] : []),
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
    },
    sometimes: {
      'vi and the game are both interactive': ({ context }: Snapshot) =>
        isInteractive(context, VI) && isInteractive(context, GAME),
    },
    leadsTo: {
      [XTERM_RUNS]: getsToRun(XTERM),
      [VI_RUNS]: getsToRun(VI),
      [GAME_RUNS]: getsToRun(GAME),
      ...(scope.batchJobs > 0 ? { [BATCH_RUNS]: getsToRun(BATCH) } : {}),
      [KEY_ECHOED]: { from: isTyped, to: isEchoed },
    },
    worstCases: {
      [ECHO_TICKS]: { while: isTyped, cost: ({ type }: OuterEvent) => (type === 'tick' ? 1 : 0) },
    },
  };
}
