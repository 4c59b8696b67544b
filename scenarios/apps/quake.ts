import type { Size } from '../../impl/x/requests.js';
import type { ScenarioStep } from '../format/scenario.js';
import { defineApp } from './definition.js';
import { PLACES, windowFor } from './desktop.js';

/** §6.1: the next frame begins at once, so the game takes whatever CPU it can get. */
function renderFrame({ width, height }: Size): ScenarioStep[] {
  return [{ run: { min: '12ms', max: '20ms' } }, { draw: { type: 'PutImage', x: 0, y: 0, width, height, via: 'dri' } }];
}

export const quake = defineApp({
  name: 'quake',
  summary: 'A game that never blocks: polls its input, and draws past X through DRI',
  settings: {},
  expand(task) {
    const window = windowFor(task, PLACES.quake);
    return { tasks: [{ name: task.name, window, steps: [{ poll: 'input' }, ...renderFrame(window)] }] };
  },
});

export const quakeDemo = defineApp({
  name: 'quake-demo',
  summary: 'The game playing itself: it reads no input, so X never hears from it',
  settings: {},
  expand(task) {
    const window = windowFor(task, PLACES.quakeDemo);
    return { tasks: [{ name: task.name, window, steps: renderFrame(window) }] };
  },
});
