import type { LoggedTask } from '../../impl/log/events.js';
import { anyWorkload } from '../generators/index.js';
import { defineProperty, type Run } from '../property.js';
import { epochRivalTicks, statedQuantumTicks, tickNsOf } from './bounds.js';
import { breakableInOwnClasses } from './breakable.js';
import { boundGroupWaits, type ServedGroup } from './group-waits.js';
import { PeerGroups, Service } from './peer-groups.js';

const EQUAL_RAN = 'a task waited while an equal ran';

/** A second, and a tenth for schedulers that make amends once a second. */
const CEILING_PER_EQUAL_NS = 1.1e9;

class Equals implements ServedGroup {
  readonly service = new Service();
  /** How many were alive after each change so far. */
  private readonly aliveCounts = [0];

  constructor(readonly className: string) {}

  add(): void {
    this.aliveCounts.push(this.aliveCounts.at(-1)! + 1);
  }

  remove(): void {
    this.aliveCounts.push(this.aliveCounts.at(-1)! - 1);
  }

  /** The result gives the most that have been alive at once since this call. */
  peakFromNow(): () => number {
    let next = this.aliveCounts.length - 1;
    let peakCount = 0;
    return () => {
      for (; next < this.aliveCounts.length; next++) peakCount = Math.max(peakCount, this.aliveCounts[next]!);
      return peakCount;
    };
  }
}

/** Only a scenario can raise it, by asking for turns so long that an epoch needs more. */
function ceilingNs(run: Run, task: LoggedTask): number {
  const { workload } = run;
  const { quantumMs, sliceMs } = workload.options;
  if (quantumMs === undefined && sliceMs === undefined) return CEILING_PER_EQUAL_NS;
  const quantumTicks = statedQuantumTicks(workload, { quantumMs: quantumMs ?? sliceMs! }, task);
  return Math.max(CEILING_PER_EQUAL_NS, epochRivalTicks(quantumTicks, true) * tickNsOf(run));
}

/** What any scheduler owes, whatever it declares. */
export const progress = defineProperty({
  name: 'progress',
  summary: 'While a task waits, its equals in class, priority and nice run for about a second each at most',
  workloads: anyWorkload,
  premises: [EQUAL_RAN],
  premisesFor: breakableInOwnClasses,
  watch(run) {
    const groups = new PeerGroups(run, {
      splitsByNice: () => true,
      create: (className) => (className === 'fifo' ? undefined : new Equals(className)),
    });
    boundGroupWaits(run, groups, {
      premise: EQUAL_RAN,
      rivals: 'equals',
      boundFrom(task, equals) {
        const peakCount = equals.peakFromNow();
        // A task with no equal can still be stalled by the scheduler's own overhead.
        return () => Math.max(1, peakCount() - 1) * ceilingNs(run, task);
      },
    });
  },
});
