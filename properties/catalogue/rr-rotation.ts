import type { LoggedTask } from '../../impl/log/events.js';
import { anyWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { ordinaryQuantumTicks } from './bounds.js';

const EQUALS_MET = 'an RR task was billed while its equal waited';

/** POSIX: an RR task that has used its slice goes behind its equals. */
export const rrRotation = defineProperty({
  name: 'rr-rotation',
  summary: 'While an RR task waits, no equal is billed more than one quantum',
  workloads: anyWorkload,
  premises: [EQUALS_MET],
  watch(run) {
    const waits = new Map<LoggedTask, { sinceNs: number; billedTicks: Map<LoggedTask, number> }>();
    run.on('pick', ({ next }) => next && waits.size > 0 && waits.delete(next));
    run.whileTimePasses(({ running, waiting, billedTicks, fromNs }) => {
      if (running?.class !== 'rr' || billedTicks === 0) return;
      const quantumTicks = ordinaryQuantumTicks(run, running);
      for (const task of waiting) {
        if (task.class !== 'rr' || task.rtPriority !== running.rtPriority) continue;
        run.reached(EQUALS_MET);
        const wait = waits.get(task) ?? { sinceNs: fromNs, billedTicks: new Map<LoggedTask, number>() };
        const totalTicks = (wait.billedTicks.get(running) ?? 0) + billedTicks;
        waits.set(task, wait);
        wait.billedTicks.set(running, totalTicks);
        if (totalTicks <= quantumTicks) continue;
        const message = `${running.name} was billed ${totalTicks} ticks while its RR equal ${task.name} waited; a turn is ${quantumTicks}`;
        run.fail(message, { tasks: [task, running], sinceNs: wait.sinceNs });
      }
    });
  },
});
