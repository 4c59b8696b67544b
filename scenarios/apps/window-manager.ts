import { defineApp } from './definition.js';
import { paintThenRepeat, PLACES, windowFor } from './desktop.js';

/** §8.3.2: it "monitors almost all input events". */
export const windowManager = defineApp({
  name: 'window-manager',
  summary: 'Gets a copy of every input event, and looks at each briefly',
  settings: {},
  expand(task) {
    const window = windowFor(task, PLACES.windowManager);
    const steps = paintThenRepeat(window, [{ receive: 'input' }, { run: '30us' }]);
    return { tasks: [{ name: task.name, window, listens: true, steps }] };
  },
});
