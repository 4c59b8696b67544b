import { announce, runningIn, type Action, type On, type Region, type Setting } from '../region.js';
import { GAME, VI, X, XTERM } from '../state.js';
import { viWithLock } from './lock.js';
import { begin, decide, finishes, rest, runs, waitFor, wake, wakeByItself } from './steps.js';

/** A key goes X → xterm → vi, and its echo vi → xterm → X. The user waits for each echo before pressing again. */
export function key({ maxStageTicks, lock }: Setting): Region {
  const stage = (task: number, actions: Action[], target: string): Region => ({
    entry: begin(task, maxStageTicks),
    on: { work: { guard: finishes(task), actions, target } },
  });
  const input = announce({ type: 'report', client: XTERM, kind: 'input' });
  const output = announce({ type: 'report', client: XTERM, kind: 'output' });
  const reply = [wake(XTERM, VI), rest];
  return {
    initial: 'echoed',
    // X has drawn a frame, and has no key to handle.
    on: { work: { guard: finishes(X), actions: rest } },
    states: {
      echoed: { on: { press: { actions: [wakeByItself(X), decide], target: 'inX' } } },
      inX: stage(X, [input, wake(XTERM, X, 'input'), rest], 'inXterm'),
      inXterm: stage(XTERM, [wake(VI, XTERM, 'request'), waitFor(VI)], 'inVi'),
      ...(lock ? viWithLock(maxStageTicks, reply, 'backInXterm') : { inVi: stage(VI, reply, 'backInXterm') }),
      backInXterm: stage(XTERM, [wake(X, XTERM), rest], 'backInX'),
      backInX: stage(X, [output, rest], 'echoed'),
    },
  };
}

/** The game sends X a frame at every tick that it gets. */
export function game(): Region {
  const gameRuns = ({ context }: On): boolean => runningIn(context) === GAME;
  return {
    initial: 'paused',
    states: {
      paused: { on: { play: { actions: [wakeByItself(GAME), decide], target: 'playing' } } },
      playing: {
        on: {
          work: { guard: runs(GAME), actions: wake(X, GAME) },
          pause: { guard: gameRuns, actions: [rest, decide], target: 'paused' },
        },
      },
    },
  };
}

/** X draws the game's latest frame whenever it runs. */
export function frame(): Region {
  const output = announce({ type: 'report', client: GAME, kind: 'output' });
  return {
    initial: 'drawn',
    states: {
      drawn: { on: { work: { guard: runs(GAME), target: 'sent' } } },
      sent: { on: { work: { guard: runs(X), actions: output, target: 'drawn' } } },
    },
  };
}
