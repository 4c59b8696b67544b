import type { Rectangle, Size } from '../../impl/x/requests.js';
import type { ScenarioStep, ScenarioTask } from '../format/scenario.js';

/** Room for one of each on the default screen. Only the two movies overlap, by a corner: they cannot both fit. */
export const PLACES = {
  xine: { x: 0, y: 0 },
  mplayer: { x: 672, y: 480 },
  emacs: { x: 704, y: 0, width: 320, height: 240 },
  openOffice: { x: 704, y: 240, width: 320, height: 240 },
  quake: { x: 0, y: 576, width: 320, height: 176 },
  quakeDemo: { x: 320, y: 576, width: 320, height: 176 },
  windowManager: { x: 0, y: 752, width: 672, height: 16 },
} as const;

const CASCADE_STEP_PIXELS = 16;
const CASCADE_LENGTH = 14;

/** The task's own window, or else the usual one. The copies of a counted task, `name-1` … `name-N`, cascade. */
export function windowFor(task: ScenarioTask, usual: Rectangle): Rectangle {
  const copy = Number(/-([1-9]\d{0,5})$/.exec(task.name)?.[1] ?? 1);
  const offset = ((copy - 1) % CASCADE_LENGTH) * CASCADE_STEP_PIXELS;
  return task.window ?? { ...usual, x: usual.x + offset, y: usual.y + offset };
}

/** An X client paints its window once, and then enters its main loop. */
export function paintThenRepeat({ width, height }: Size, steps: ScenarioStep[]): ScenarioStep[] {
  return [{ draw: { type: 'ClearArea', x: 0, y: 0, width, height } }, { repeat: { times: 'forever', steps } }];
}
