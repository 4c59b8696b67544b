import type { LoggedTask } from '../../impl/log/events.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { Effects } from './effects.js';
import { inWords, matches } from './expected.js';
import { entryOf } from './programs.js';

const WOKE_PARENT = 'an exit woke a parent';
const EXECED = 'a task became another program';

class Family {
  readonly alive = new Set<LoggedTask>();
  /** Not yet reaped, in the order of their exits. */
  readonly dead: LoggedTask[] = [];
  isWaiting = false;
}

export const childLifecycle = defineProperty({
  name: 'child-lifecycle',
  summary: 'A fork makes one child like its parent, an exec or exit takes effect, and each dead child is reaped once',
  workloads: machineWorkload,
  premises: [WOKE_PARENT, EXECED],
  watch(run) {
    const effects = new Effects(run, ['spawn', 'wake', 'exec', 'exit', 'reap'], (event) =>
      event.type === 'wake'
        ? event.cause === 'fork' || event.cause === 'child'
        : event.type !== 'spawn' || event.parent !== undefined,
    );
    const families = new Map<LoggedTask, Family>();
    const familyOf = (parent: LoggedTask): Family => entryOf(families, parent, () => new Family());
    const parents = new Map<LoggedTask, LoggedTask>();
    const forkCounts = new Map<string, number>();
    let due: object | undefined;
    run.on('spawn', ({ task, parent }) => {
      if (!parent) return;
      const { name, process, policy, rtPriority, nice } = task;
      const seen = { name, process: process.name, isThread: process === parent.process, policy, rtPriority, nice };
      if (!matches(due, seen) || !process.tasks.includes(task)) {
        run.fail(`${parent.name} forked ${inWords(seen)} and not ${inWords(due)}`, {
          tasks: [parent, task],
          kind: 'child',
        });
      }
      parents.set(task, parent);
      familyOf(parent).alive.add(task);
      effects.expectWake(task, parent, 'fork');
    });
    effects.followSteps({
      fork(parent, { template, thread: isThread }) {
        const number = (forkCounts.get(template) ?? 0) + 1;
        forkCounts.set(template, number);
        const name = `${template}#${number}`;
        const { policy, rtPriority, nice } = parent;
        due = { name, process: isThread ? parent.process.name : name, isThread, policy, rtPriority, nice };
        effects.expect({ type: 'spawn', parent });
        return true;
      },
      exec(task, { template }) {
        run.reached(EXECED);
        effects.expect({ type: 'exec', task, template });
        return true;
      },
      exit(task) {
        const parent = parents.get(task);
        const family = parent && families.get(parent);
        family?.alive.delete(task);
        family?.dead.push(task);
        if (family?.isWaiting) {
          run.reached(WOKE_PARENT);
          family.isWaiting = false;
          effects.expectWake(parent, task, 'child');
        }
        parents.delete(task);
        families.delete(task);
        effects.expect({ type: 'exit', task });
        return true;
      },
      reap(task) {
        const family = familyOf(task);
        const child = family.dead.shift();
        if (child) effects.expect({ type: 'reap', task, child });
        family.isWaiting = !child && family.alive.size > 0;
        if (family.isWaiting)
          effects.expectBlock(task, 'child', { kind: 'children', name: '', suppliers: family.alive });
        return !family.isWaiting;
      },
    });
  },
});
