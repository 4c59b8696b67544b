import { assign, setup } from 'xstate';
import type { FlatMachine } from '../stepper.js';
import { Desktop, settingOf } from './desktop.js';
import { GAME, KEY_ROUTE, type DesktopBounds, type DesktopContext } from './state.js';

export type DesktopEvent =
  /** The user presses a key in the xterm. */
  | { type: 'press' }
  /** The game starts or resumes. It then draws through X at every tick that it gets, and never blocks. */
  | { type: 'play' }
  | { type: 'pause' }
  /** A tick passes. If the running task has the key, `finishes` says whether it is now done with it. */
  | { type: 'tick'; finishes: boolean };

export type DesktopMachine = FlatMachine<DesktopContext, DesktopEvent>;

const runningIn = (context: DesktopContext): number => context.dispatcher.stack.context.current;
const finishes = (event: DesktopEvent): boolean => event.type === 'tick' && event.finishes;

/**
 * The whole feedback loop of Etsion 2002, §7.6: the four machines and the search, scheduling X, an xterm with vi
 * behind it, a game and a batch job. The user waits for each echo before pressing again. All work takes whole ticks,
 * so billing is exact.
 */
export function desktopMachine(bounds: DesktopBounds): DesktopMachine {
  const setting = settingOf(bounds);
  const handlesKey = (context: DesktopContext): boolean => runningIn(context) === KEY_ROUTE[context.stage];

  return setup({
    types: { context: {} as DesktopContext, events: {} as DesktopEvent },
    guards: {
      gameAsleep: ({ context }) => !context.dispatcher.stack.context.queue.includes(GAME),
      gameRunning: ({ context }) => runningIn(context) === GAME,
      xDrawsEcho: ({ context, event }) =>
        finishes(event) && handlesKey(context) && context.stage === KEY_ROUTE.length - 1,
      withinStageBound: ({ context, event }) =>
        finishes(event) || (handlesKey(context) && context.stageTicks + 1 < bounds.maxStageTicks),
    },
    actions: {
      wakeX: assign(({ context }) => new Desktop(setting, context).press()),
      wakeGame: assign(({ context }) => new Desktop(setting, context).play()),
      blockGame: assign(({ context }) => new Desktop(setting, context).pause()),
      runOneTick: assign(({ context, event }) => new Desktop(setting, context).tick(finishes(event))),
    },
  }).createMachine({
    id: 'desktop',
    context: Desktop.boot(setting),
    initial: 'echoed',
    on: {
      play: { guard: 'gameAsleep', actions: 'wakeGame' },
      pause: { guard: 'gameRunning', actions: 'blockGame' },
      tick: { guard: 'withinStageBound', actions: 'runOneTick' },
    },
    states: {
      echoed: { on: { press: { actions: 'wakeX', target: 'typed' } } },
      typed: { on: { tick: { guard: 'xDrawsEcho', actions: 'runOneTick', target: 'echoed' } } },
    },
  });
}
