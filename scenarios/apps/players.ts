import type { OptionValues } from '../../impl/scheduler.js';
import type { Point, Rectangle } from '../../impl/x/requests.js';
import { formatDuration, parseDurationNs } from '../format/duration.js';
import type { ScenarioStep, ScenarioTask } from '../format/scenario.js';
import { type AppExpansion, defineApp } from './definition.js';
import { paintThenRepeat, PLACES, windowFor } from './desktop.js';

/** §4.3 */
const CLIP = { width: 352, height: 288, fps: 25 };
/** Table 5.6: 40% of the CPU at double size, in proportion to the area (§6.1). */
const XINE_PIXEL_NS = 40;
/** §6.3.1: 14% of the CPU at normal size. */
const MPLAYER_PIXEL_NS = 55;
/** Frames differ in cost. The thesis does not say by how much. */
const DECODING_SPREAD = 0.25;
/** Time to decode the first frames in; a whole number of ticks at the usual clock rates. */
const LEAD_IN_NS = 100_000_000;

const playerSettings = {
  fps: { default: CLIP.fps, min: 1, max: 1000, fractional: true },
  zoom: { default: 1, min: 0.1, max: 16, fractional: true },
  /** Shifts the frames against the clock's ticks (§5.5). */
  phaseMs: { default: 0, min: 0, max: 1000, fractional: true },
};

interface Playback {
  readonly window: Rectangle;
  readonly decode: ScenarioStep;
  readonly show: ScenarioStep;
  readonly movies: AppExpansion['movies'];
}

/** The movie has the task's name. */
function playback(
  task: ScenarioTask,
  { fps, zoom, phaseMs }: OptionValues<typeof playerSettings>,
  place: Point,
  pixelNs: number,
): Playback {
  const movie = task.name;
  const size = { width: Math.round(CLIP.width * zoom), height: Math.round(CLIP.height * zoom) };
  const frameNs = size.width * size.height * pixelNs;
  const run = {
    min: formatDuration(Math.round(frameNs * (1 - DECODING_SPREAD))),
    max: formatDuration(Math.round(frameNs * (1 + DECODING_SPREAD))),
  };
  const startNs = parseDurationNs(task.start ?? '0s') + LEAD_IN_NS + Math.round(phaseMs * 1e6);
  return {
    window: windowFor(task, { ...place, ...size }),
    decode: { decodeFrame: { movie, run } },
    show: { showFrame: { movie, draw: { type: 'PutImage', x: 0, y: 0, ...size, via: 'shm' } } },
    movies: { [movie]: { fps, start: formatDuration(startNs) } },
  };
}

/** §6.3.2: one thread fills a queue of frames, and another looks every 4 ms for one that is due. */
export const xine = defineApp({
  name: 'xine',
  summary: 'A movie at double size: a decoder thread, and a display thread on a 4 ms timer',
  settings: { ...playerSettings, zoom: { ...playerSettings.zoom, default: 2 } },
  expand(task, settings) {
    const { name } = task;
    const { window, decode, show, movies } = playback(task, settings, PLACES.xine, XINE_PIXEL_NS);
    const display = paintThenRepeat(window, [{ timer: '4ms' }, { run: '10us' }, show]);
    return {
      tasks: [
        { name: `${name}/decoder`, process: name, steps: [{ poll: 'input' }, decode] },
        { name: `${name}/display`, process: name, window, steps: display },
      ],
      movies,
    };
  },
});

export const mplayer = defineApp({
  name: 'mplayer',
  summary: 'A movie at normal size: one thread decodes a frame, sleeps until it is due and shows it',
  settings: playerSettings,
  expand(task, settings) {
    const { name } = task;
    const { window, decode, show, movies } = playback(task, settings, PLACES.mplayer, MPLAYER_PIXEL_NS);
    const steps = paintThenRepeat(window, [{ poll: 'input' }, decode, { awaitFrame: name }, show]);
    return { tasks: [{ name, window, steps }], movies };
  },
});
