import type { Run } from '../property.js';
import { ownOverheadMeter } from './bounds.js';
import { inMs } from './words.js';

/** Tells whether a class is out of the stack now. Only the scenario can take it out: a scheduler's word is not enough. */
export function watchAbsence(run: Run, name: string): () => boolean {
  let isAbsent = false;
  if (run.workload.stackChanges.some((change) => change.class === name)) {
    run.on('stack', ({ classes }) => (isAbsent = !classes.includes(name)));
  }
  return () => isAbsent;
}

/** By how much a scheduler's own overhead may exceed the time in which tasks compute. */
const MOST_STALL_NS = 100e6;

/** Fails the run when time passes with a task waiting and none running, or when the scheduler keeps the CPU busy itself. */
export function forbidIdling(run: Run, premise: string): void {
  const ownOverheadNsIn = ownOverheadMeter(run);
  let [stallNs, sinceNs] = [0, 0];
  run.whileTimePasses((span) => {
    const { running, waiting } = span;
    const overheadNs = ownOverheadNsIn(span);
    if (stallNs === 0) sinceNs = span.fromNs;
    stallNs = Math.max(0, stallNs + overheadNs - (span.toNs - span.fromNs - overheadNs));
    if (running && stallNs > MOST_STALL_NS) {
      const message = `the scheduler spent ${inMs(stallNs)} more than it left to the tasks, while ${running.name} was runnable`;
      run.fail(message, { tasks: [running], sinceNs, kind: 'overhead' });
    }
    const task = waiting.length > 0 ? waiting[0] : undefined;
    if (running ?? task) run.reached(premise);
    if (task && !running) run.fail(`the CPU was idle while ${task.name} waited`, { tasks: [task], kind: 'idle' });
  });
}
