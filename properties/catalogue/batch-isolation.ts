import { desktopWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { watchRoles } from './roles.js';

const SHARED_A_PEER = 'a batch job woke an interactive task';

/** A batch job is a task from which no information can reach a client of X, and to which none can come from one. */
export const batchIsolation = defineProperty({
  name: 'batch-isolation',
  summary: 'A batch job is never treated as interactive',
  workloads: desktopWorkload,
  premises: [SHARED_A_PEER],
  watch(run) {
    const roleOf = watchRoles(run);
    run.on('wake', ({ task, waker }) => {
      if (waker && task.class === 'interactive' && !roleOf(waker).servesUser) run.reached(SHARED_A_PEER);
    });
    run.on('class', ({ task, to }) => {
      if (to !== 'interactive' || roleOf(task).servesUser) return;
      run.reached(SHARED_A_PEER);
      run.fail(`${task.name} was promoted, though nothing passes between it and the user`, { tasks: [task] });
    });
  },
});
