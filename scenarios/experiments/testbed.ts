import type { Scenario, ScenarioInput, ScenarioTask } from '../format/scenario.js';
import { daemons, xineCompanions } from './background.js';
import { FITTED } from './fitted.js';
import { measure, type Measurement } from './measurement.js';

export const LINUX = 'linux-2.4';

/** Table 5.2, for the testbed's Pentium III at 664 MHz. */
export const KERNEL_OVERHEADS = { tick: '6.17us', switch: '2.07us' };

/** §4.3 says about 8 keys a second. A round rate would put the keys at only a few phases of the tick. */
const KEYS_PER_SECOND = 7.93;
const EDITORS = ['emacs', 'openoffice'];

/** A curve or a line of a table: a task, and the application that is running. */
export interface Subject {
  readonly label: string;
  readonly app: string;
  readonly task: string;
}

function subject(label: string, app: string, task = app): Subject {
  return { label, app, task };
}

export const EMACS = subject('Emacs', 'emacs');
export const OPEN_OFFICE = subject('OpenOffice', 'openoffice');
export const MPLAYER = subject('MPlayer', 'mplayer');
export const XINE = subject('Xine', 'xine');
export const X_WITH_XINE = subject('X (with Xine)', 'xine', 'X');
export const QUAKE = subject('Quake', 'quake');
export const QUAKE_DEMO = subject('Quake demo', 'quake-demo');
export const BUILD = subject('kernel build', 'kernel-build');
export const STRESSER = subject('stresser', 'stresser');

export function appTask(app: string, settings?: ScenarioTask['with']): ScenarioTask {
  return { name: app, app, ...(settings && { with: settings }) };
}

function inFullDetail(task: ScenarioTask): ScenarioTask[] {
  if (EDITORS.includes(task.name)) return [{ ...task, with: { ...task.with, keyReleases: true } }];
  return task.name === 'xine' ? [task, ...xineCompanions()] : [task];
}

function inputFor({ name }: ScenarioTask): ScenarioInput[] {
  if (EDITORS.includes(name)) return [{ to: name, rate: 2 * KEYS_PER_SECOND }];
  return name === 'quake' ? [{ to: name, rate: FITTED.mouseEventsPerSecond }] : [];
}

/** Chapter 4's machine, with its user at the keyboard or the mouse: 40 s, the movie's length, after a warm-up. */
export function testbed(tasks: ScenarioTask[], scheduler = LINUX, hz = 1000): Scenario {
  return {
    scheduler,
    hz,
    duration: '43s',
    warmup: '3s',
    // §8.3.2. Only a scheduler that searches the graph pays for it.
    overheads: { ...KERNEL_OVERHEADS, classify: '2ms' },
    ...(scheduler === LINUX && { options: { quantum: 'testbed' } }),
    tasks: [...tasks.flatMap(inFullDetail), daemons()],
    input: tasks.flatMap(inputFor),
  };
}

/** On Linux. Emacs runs for longer: in 40 s at 100 Hz it would be billed only some seven ticks. */
export function alone(app: string, hz = 1000): Measurement {
  return measure({ ...testbed([appTask(app)], LINUX, hz), ...(app === 'emacs' && { duration: '603s' }) });
}

export function withStressers(app: string, count: number, scheduler = LINUX, hz = 1000): Measurement {
  const stressers = count > 0 ? [{ ...appTask('stresser'), count }] : [];
  return measure(testbed([appTask(app), ...stressers], scheduler, hz));
}
