import type { Progress, Specification } from '../specification.js';
import { isWaiting } from '../behaviour.js';
import { classOf } from '../stack/rules.js';
import { desktopMachine, type DesktopEvent } from './machine.js';
import { BATCH, GAME, VI, X, XTERM, type DesktopBounds, type DesktopContext } from './state.js';

export type DesktopSpecification = Specification<DesktopContext, DesktopEvent>;

export const XTERM_RUNS = 'the xterm gets to run';
export const VI_RUNS = 'vi, which the user typed to, gets to run';
export const KEY_ECHOED = 'every key is echoed';
export const GAME_RUNS = 'the game gets to run';
export const BATCH_RUNS = 'the batch job gets to run';

export interface DesktopScope extends DesktopBounds {
  /** Whether the game may stop and resume. Otherwise, once started, it plays for ever. */
  readonly pauses: boolean;
}

function getsToRun(task: number): Progress<DesktopContext> {
  return {
    from: ({ context }) => isWaiting(context.dispatcher.stack.context, task),
    to: ({ context }) => context.dispatcher.stack.context.current === task,
  };
}

function isInteractive({ dispatcher }: DesktopContext, task: number): boolean {
  return classOf(dispatcher.stack.context, task) === 'interactive';
}

/** Does everybody on the desktop get to run? The only assumption is that the clock keeps ticking. */
export function desktop(scope: DesktopScope): DesktopSpecification {
  return {
    machine: desktopMachine(scope),
    events: [
      { type: 'press' },
      { type: 'play' },
      ...(scope.pauses ? [{ type: 'pause' } as const] : []),
      { type: 'tick', finishes: true },
      { type: 'tick', finishes: false },
    ],
    weaklyFair: ['tick'],
    always: {
      'X stays interactive': ({ context }) => isInteractive(context, X),
      'the batch job is never promoted': ({ context }) => !isInteractive(context, BATCH),
    },
    sometimes: {
      'vi and the game are both interactive': ({ context }) =>
        isInteractive(context, VI) && isInteractive(context, GAME),
    },
    leadsTo: {
      [XTERM_RUNS]: getsToRun(XTERM),
      [VI_RUNS]: getsToRun(VI),
      [GAME_RUNS]: getsToRun(GAME),
      ...(scope.batchJob ? { [BATCH_RUNS]: getsToRun(BATCH) } : {}),
      [KEY_ECHOED]: { from: ({ value }) => value === 'typed', to: ({ value }) => value === 'echoed' },
    },
    worstCases: {
      'ticks from a key to its echo': {
        while: ({ value }) => value === 'typed',
        cost: (event) => (event.type === 'tick' ? 1 : 0),
      },
    },
  };
}
