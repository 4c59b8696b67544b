import type { LoggedTask } from '../../impl/log/events.js';
import type { Step } from '../../impl/workload.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Effects } from './effects.js';
import { inWords, matches } from './expected.js';

const CHANGED = 'a task asked for another class';
const YIELDED = 'a task yielded';

type Parameters = Pick<LoggedTask, 'policy' | 'rtPriority' | 'nice'>;

/** What is not asked for stays. Only FIFO and RR must have a priority, and the other standard classes have none. */
function requested(task: Parameters, step: Step & { kind: 'setClass' }): Parameters {
  const { class: policy = task.policy, rtPriority = task.rtPriority, nice = task.nice } = step;
  if (policy === 'fifo' || policy === 'rr') return { policy, rtPriority: rtPriority || 1, nice };
  return { policy, rtPriority: /^(kthread|other|idle)$/.test(policy) ? 0 : rtPriority, nice };
}

export const classRequests = defineProperty({
  name: 'class-requests',
  summary: 'A yield is logged, and setClass gives the class, priority and nice that it asks for',
  workloads: machineWorkload,
  premises: [CHANGED, YIELDED],
  watch(run) {
    const effects = new Effects(run, ['yield', 'setparam']);
    let due: Parameters | undefined;
    run.on('setparam', ({ task }) => {
      const { name, policy, rtPriority, nice } = task;
      if (matches(due, { policy, rtPriority, nice })) return;
      run.fail(`${name} asked for ${inWords(due)} and has ${inWords({ policy, rtPriority, nice })}`, { tasks: [task] });
    });
    effects.followSteps({
      yield(task) {
        run.reached(YIELDED);
        effects.expect({ type: 'yield', task });
        return true;
      },
      setClass(task, step) {
        due = requested(task, step);
        if (due.policy !== task.policy) run.reached(CHANGED);
        effects.expect({ type: 'setparam', task });
        return true;
      },
    });
  },
});
