import type { ScenarioStep } from '../format/scenario.js';
import { defineApp } from './definition.js';
import { paintThenRepeat, PLACES, windowFor } from './desktop.js';

const echoKey: ScenarioStep = { draw: { type: 'ImageText8', x: 2, y: 12, text: 'a' } };

const editorSettings = {
  /** Every second input event is the release of a key. */
  keyReleases: { default: false },
};

function afterKey(keyReleases: boolean): ScenarioStep[] {
  return keyReleases ? [{ receive: 'input' }, { run: '10us' }] : [];
}

/** §6.1: 0.17% of the CPU at 8 keys a second. */
export const emacs = defineApp({
  name: 'emacs',
  summary: 'A light editor: computes briefly and draws a character for each key',
  settings: editorSettings,
  expand(task, { keyReleases }) {
    const window = windowFor(task, PLACES.emacs);
    const steps = paintThenRepeat(window, [{ receive: 'input' }, { run: '212us' }, echoKey, ...afterKey(keyReleases)]);
    return { tasks: [{ name: task.name, window, steps }] };
  },
});

/** §6.1: 2.6% of the CPU at 8 keys a second. It has several threads, of which one does most of the work (§6.3.1). */
export const openOffice = defineApp({
  name: 'openoffice',
  summary: 'A heavy editor, with a second thread that works after each key',
  settings: editorSettings,
  expand(task, { keyReleases }) {
    const { name } = task;
    const edits = `${name}/edits`;
    const window = windowFor(task, PLACES.openOffice);
    const onKey: ScenarioStep[] = [{ receive: 'input' }, { run: '3ms' }, echoKey, { send: edits }];
    const steps = paintThenRepeat(window, [...onKey, ...afterKey(keyReleases)]);
    return {
      tasks: [
        { name: `${name}/editor`, process: name, window, steps },
        { name: `${name}/worker`, process: name, steps: [{ receive: edits }, { run: '250us' }] },
      ],
      channels: { [edits]: { capacity: 16 } },
    };
  },
});
