import type { Process } from '../../impl/task.js';
import type { Run } from '../property.js';

const LOAN_MS = 200;

/** The processes that hold a loan, with its ticks. `onLoan` hears of each one that is given or passed on. */
export function watchLoans(run: Run, onLoan?: (process: Process) => void): ReadonlyMap<Process, number> {
  const freshTicks = Math.floor((LOAN_MS * run.workload.hz) / 1000);
  const loans = new Map<Process, number>();
  run.on('wake', ({ task: { process }, waker }) => {
    if (!waker || process.isDisplayServer) return;
    const givenTicks = waker.process.isDisplayServer ? freshTicks : loans.get(waker.process);
    if (givenTicks === undefined) return;
    if (givenTicks > (loans.get(process) ?? 0)) loans.set(process, givenTicks);
    onLoan?.(process);
  });
  run.on('elapse', ({ task, billedTicks }) => {
    if (!task || billedTicks === 0) return;
    const leftTicks = (loans.get(task.process) ?? 0) - billedTicks;
    if (leftTicks > 0) loans.set(task.process, leftTicks);
    else loans.delete(task.process);
  });
  run.on('second', () => {
    for (const process of loans.keys()) {
      if (process.tasks.every(({ state }) => state === 'blocked')) loans.delete(process);
    }
  });
  return loans;
}
