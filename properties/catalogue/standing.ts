import type { Run } from '../property.js';

/** Tells whether a class is out of the stack now. Only the scenario can take it out: a scheduler's word is not enough. */
export function watchAbsence(run: Run, name: string): () => boolean {
  let isAbsent = false;
  if (run.workload.stackChanges.some((change) => change.class === name)) {
    run.on('stack', ({ classes }) => (isAbsent = !classes.includes(name)));
  }
  return () => isAbsent;
}

/** Fails the run when time passes with a task waiting and none running. */
export function forbidIdling(run: Run, premise: string): void {
  run.whileTimePasses(({ running, waiting }) => {
    const task = waiting.length > 0 ? waiting[0] : undefined;
    if (running ?? task) run.reached(premise);
    if (task && !running) run.fail(`the CPU was idle while ${task.name} waited`, { tasks: [task], kind: 'idle' });
  });
}
