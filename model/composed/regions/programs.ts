import { assign } from 'xstate';
import { NOBODY, replaced } from '../../lists.js';
import { announce, runningIn, type Action, type On, type Region, type Setting } from '../region.js';
import { GAME, VI, X, XTERM } from '../state.js';

const block = announce({ type: 'block' });
const decide = announce({ type: 'decide' });

function wake(task: number, waker: number, isInput = false): Action {
  return announce({ type: 'wake', task, waker, isInput });
}

/** Gives the task a piece of work that takes from one tick to so many. */
function begin(task: number, ticks: number): Action {
  return assign(({ context }) => ({ workTicks: replaced(context.workTicks, task, ticks) }));
}

function runs(task: number): (on: On<'work'>) => boolean {
  return ({ event }) => event.task === task;
}

function finishes(task: number): (on: On<'work'>) => boolean {
  return ({ event }) => event.task === task && event.finishes;
}

/** A key goes X → xterm → vi, and its echo vi → xterm → X. The user waits for each echo before pressing again. */
export function key({ maxStageTicks }: Setting): Region {
  const stage = (task: number, actions: Action[], target: string): Region => ({
    entry: begin(task, maxStageTicks),
    on: { work: { guard: finishes(task), actions, target } },
  });
  const input = announce({ type: 'report', client: XTERM, kind: 'input' });
  const output = announce({ type: 'report', client: XTERM, kind: 'output' });
  return {
    initial: 'echoed',
    states: {
      echoed: { on: { press: { actions: [wake(X, NOBODY), decide], target: 'inX' } } },
      inX: stage(X, [input, wake(XTERM, X, true)], 'inXterm'),
      inXterm: stage(XTERM, [wake(VI, XTERM), block], 'inVi'),
      inVi: stage(VI, [wake(XTERM, VI), block], 'backInXterm'),
      backInXterm: stage(XTERM, [wake(X, XTERM), block], 'backInX'),
      backInX: stage(X, [output], 'echoed'),
    },
  };
}

/** The game sends X a frame at every tick that it gets. */
export function game(): Region {
  const gameRuns = ({ context }: On): boolean => runningIn(context) === GAME;
  return {
    initial: 'paused',
    states: {
      paused: { on: { play: { actions: [wake(GAME, NOBODY), decide], target: 'playing' } } },
      playing: {
        on: {
          work: { guard: runs(GAME), actions: wake(X, GAME) },
          pause: { guard: gameRuns, actions: [block, decide], target: 'paused' },
        },
      },
    },
  };
}

/** X draws the game's latest frame whenever it runs, and blocks unless a key keeps it busy. */
export function server(): Region {
  const output = announce({ type: 'report', client: GAME, kind: 'output' });
  return {
    initial: 'upToDate',
    states: {
      upToDate: {
        on: {
          work: [
            { guard: runs(GAME), target: 'hasFrame' },
            { guard: finishes(X), actions: block },
          ],
        },
      },
      hasFrame: {
        on: {
          work: [
            { guard: finishes(X), actions: [output, block], target: 'upToDate' },
            { guard: runs(X), actions: output, target: 'upToDate' },
          ],
        },
      },
    },
  };
}
