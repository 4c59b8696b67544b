import type { LoggedTask } from '../../impl/log/events.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Effects } from './effects.js';
import { entryOf, watchUsers } from './programs.js';

const CONTENDED = 'two tasks waited for one mutex';
const BROADCAST = 'a broadcast found two waiters';

export const mutexHandover = defineProperty({
  name: 'mutex-handover',
  summary: 'A mutex has one owner and passes to the longest waiter; a signal wakes one waiter and a broadcast all',
  workloads: machineWorkload,
  premises: [CONTENDED, BROADCAST],
  watch(run) {
    const effects = new Effects(run);
    const signallersOf = watchUsers(
      run,
      (step) => (step.kind === 'signal' || step.kind === 'broadcast') && step.condition,
    );
    const mutexes = new Map<string, LoggedTask[]>();
    const conditions = new Map<string, LoggedTask[]>();
    /** The owner, and then those who wait. */
    const claimantsOf = (mutex: string): LoggedTask[] => entryOf(mutexes, mutex, () => []);
    const waitersOn = (condition: string): LoggedTask[] => entryOf(conditions, condition, () => []);
    function lock(task: LoggedTask, { mutex: name }: { mutex: string }): true {
      const claimants = claimantsOf(name);
      const suppliers = claimants.slice(0, 1).filter((owner) => owner.state !== 'dead');
      if (claimants.push(task) > 1) effects.expectBlock(task, 'lock', { kind: 'mutex', name, suppliers });
      if (claimants.length > 2) run.reached(CONTENDED);
      return true;
    }
    function unlock(task: LoggedTask, { mutex }: { mutex: string }): true {
      const claimants = claimantsOf(mutex);
      if (claimants[0] !== task) return true;
      claimants.shift();
      effects.expectWake(claimants[0], task, 'lock');
      return true;
    }
    function wake(waker: LoggedTask, condition: string, most: number): true {
      const woken = waitersOn(condition).splice(0, most);
      if (woken.length > 1) run.reached(BROADCAST);
      for (const task of woken) effects.expectWake(task, waker, 'lock');
      return true;
    }
    effects.followSteps({
      lock,
      unlock,
      wait(task, step, { resumed }) {
        if (resumed) return lock(task, step);
        const name = step.condition;
        unlock(task, step);
        waitersOn(name).push(task);
        effects.expectBlock(task, 'lock', { kind: 'condition', name, suppliers: signallersOf(name) });
        return false;
      },
      signal: (task, { condition }) => wake(task, condition, 1),
      broadcast: (task, { condition }) => wake(task, condition, Infinity),
    });
  },
});
