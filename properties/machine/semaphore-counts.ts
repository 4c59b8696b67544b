import type { LoggedTask } from '../../impl/log/events.js';
import { plainSteps } from '../../impl/workload.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Effects } from './effects.js';
import { entryOf, watchPrograms, watchUsers } from './programs.js';

const HANDED_ON = 'a release found a waiter';
const MET = 'the last party came to a barrier';

interface Semaphore {
  count: number;
  readonly waiters: LoggedTask[];
  /** For each task that uses it as a lock: acquisitions less releases. With 0 the task is nobody's supplier. */
  readonly held: Map<LoggedTask, number>;
}

function countHeld({ held }: Semaphore, task: LoggedTask, change: number): void {
  if (held.has(task)) held.set(task, held.get(task)! + change);
}

export const semaphoreCounts = defineProperty({
  name: 'semaphore-counts',
  summary: 'A semaphore lets through its initial count and one task a release, and a barrier all parties together',
  workloads: machineWorkload,
  premises: [HANDED_ON, MET],
  watch(run) {
    const effects = new Effects(run);
    const releasersOf = watchUsers(run, (step) => step.kind === 'release' && step.semaphore);
    const partiesOf = watchUsers(run, (step) => step.kind === 'barrier' && step.name);
    const barriers = new Map<string, LoggedTask[]>();
    const semaphores = new Map<string, Semaphore>();
    const semaphoreNamed = (name: string): Semaphore =>
      entryOf(semaphores, name, () => ({
        count: run.workload.semaphoreCounts.get(name) ?? 0,
        waiters: [],
        held: new Map(),
      }));
    watchPrograms(run, (task, spec) => {
      const steps = plainSteps(spec.steps);
      const released = new Set(steps.map((step) => step.kind === 'release' && step.semaphore));
      for (const step of steps) {
        if (step.kind === 'acquire' && released.has(step.semaphore))
          entryOf(semaphoreNamed(step.semaphore).held, task, () => 0);
      }
    });
    effects.followSteps({
      acquire(task, { semaphore: name }) {
        const semaphore = semaphoreNamed(name);
        if (semaphore.count > 0) {
          semaphore.count -= 1;
          countHeld(semaphore, task, 1);
          return true;
        }
        semaphore.waiters.push(task);
        const suppliers = [...releasersOf(name)].filter((releaser) => semaphore.held.get(releaser) !== 0);
        effects.expectBlock(task, 'lock', { kind: 'semaphore', name, suppliers });
        return true;
      },
      release(task, { semaphore: name }) {
        const semaphore = semaphoreNamed(name);
        const heir = semaphore.waiters.shift();
        countHeld(semaphore, task, -1);
        if (!heir) {
          semaphore.count += 1;
          return true;
        }
        run.reached(HANDED_ON);
        countHeld(semaphore, heir, 1);
        effects.expectWake(heir, task, 'lock');
        return true;
      },
      barrier(task, { name, parties }) {
        const arrived = entryOf(barriers, name, () => []);
        if (arrived.push(task) < parties) {
          effects.expectBlock(task, 'lock', { kind: 'barrier', name, suppliers: partiesOf(name) });
          return true;
        }
        if (parties > 1) run.reached(MET);
        barriers.delete(name);
        for (const waiter of arrived.slice(0, -1)) effects.expectWake(waiter, task, 'lock');
        return true;
      },
    });
  },
});
