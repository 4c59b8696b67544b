// What ran on the testbed besides the work that the thesis describes. The mechanisms are our guesses.
import type { ScenarioStep, ScenarioTask, Time } from '../format/scenario.js';
import { FITTED } from './fitted.js';

const lookAround: ScenarioStep = { run: '10us' };

/** Irregular, so as not to beat against the ticks or the frames. */
function about(meanUs: number): Time {
  return { min: `${meanUs / 2}us`, max: `${meanUs * 1.5}us` };
}

/** All of them as one task, KLogger's included (§4.2). */
export function daemons(): ScenarioTask {
  return { name: 'daemons', steps: [{ sleep: about(FITTED.daemonSleepUs) }, lookAround] };
}

/** Two more threads for the task named `xine`, and the server that plays its sound. */
export function xineCompanions(): ScenarioTask[] {
  const redrawClock: ScenarioStep = { draw: { type: 'ImageText8', x: 2, y: 12, text: '0' } };
  // A wait for the disk stands for one for the card: either ends with an interrupt, between ticks.
  const awaitCard: ScenarioStep = { disk: about(FITTED.soundCardWaitUs) };
  const mix: ScenarioStep = { run: `${FITTED.soundMixingUs}us` };
  return [
    { name: 'xine/panel', process: 'xine', steps: [{ sleep: about(FITTED.panelSleepUs) }, lookAround, redrawClock] },
    { name: 'xine/sound', process: 'xine', steps: [{ receive: 'room' }, lookAround, { send: 'samples' }] },
    { name: 'sound-server', steps: [awaitCard, { poll: 'samples' }, mix, { send: 'room' }] },
  ];
}
