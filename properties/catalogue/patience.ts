import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';
import { carriesOver, epochRivalTicks, interactiveQuantumTicks, ordinaryQuantumTicks, tickNsOf } from './bounds.js';
import { outranksInteractive, type Role, watchRoles } from './roles.js';
import { Waits } from './waits.js';
import { inMs } from './words.js';

/** The search runs once a second (§8.3.2), so no scheduler of this kind can notice a task sooner. */
const RECOGNITION_NS = 1e9;

/** Beside an interactive hog a rival's turn may be one tick in twenty, and may wait one more for a tick's edge. */
const SLOWEST_TURN_TICKS = 21;

export interface Patience {
  readonly premise: string;
  /** Ends the sentence "<task>, …, waited". */
  readonly subject: string;
  readonly matters: (task: LoggedTask, role: Role) => boolean;
  /** Whether batch tasks lengthen the bound. */
  readonly countsBatch: boolean;
}

/**
 * The bound of the progress properties: a second, and then one round in which every rival spends all that an epoch
 * allows it. It is measured in the true CPU time of tasks that are neither real-time nor kernel threads.
 */
export function boundProgress(run: Run, { premise, subject, matters, countsBatch }: Patience): Waits<number> {
  const roleOf = watchRoles(run);
  const tickNs = tickNsOf(run);
  const topQuantumTicks = interactiveQuantumTicks(0, run.workload.hz);
  const allowancesNs: number[] = [];
  let roundNs = 0;
  let longestRoundNs = 0;
  let ordinaryNs = 0;

  function allow(task: LoggedTask, quantumTicks: number): void {
    const allowanceNs =
      quantumTicks === 0 ? 0 : (epochRivalTicks(quantumTicks, carriesOver(run)) + SLOWEST_TURN_TICKS) * tickNs;
    roundNs += allowanceNs - allowancesNs[task.id]!;
    allowancesNs[task.id] = allowanceNs;
    longestRoundNs = Math.max(longestRoundNs, roundNs);
  }

  function reconsider({ task }: { task: LoggedTask }): void {
    if (task.state === 'dead' || outranksInteractive(task)) return allow(task, 0);
    if (roleOf(task).isNearX) return allow(task, topQuantumTicks);
    allow(task, countsBatch ? ordinaryQuantumTicks(run, task) : 0);
  }

  run.on('spawn', (event) => {
    allowancesNs.push(0);
    reconsider(event);
  });
  run.on('setparam', reconsider);
  run.on('exit', reconsider);
  run.on('elapse', ({ task, cpuNs }) => {
    if (task && !outranksInteractive(task)) ordinaryNs += cpuNs;
  });
  return new Waits<number>(run, {
    begin: (task) => (task.policy === 'other' && matters(task, roleOf(task)) ? ordinaryNs : undefined),
    check({ task, sinceNs, mark }) {
      const waitedNs = ordinaryNs - mark;
      if (waitedNs === 0) return;
      run.reached(premise);
      const boundNs = RECOGNITION_NS + longestRoundNs - allowancesNs[task.id]!;
      if (waitedNs <= boundNs) return;
      const message = `${task.name}, ${subject}, waited while others computed for ${inMs(waitedNs)}; the bound is ${inMs(boundNs)}`;
      run.fail(message, { tasks: [task], sinceNs });
    },
  });
}
