import { blame, InputError, SchedulerFault } from '../errors.js';
import { assertRunnable } from '../machine/kernel.js';
import type { ClassDefinition, SchedulingClass, Setup } from '../scheduler.js';
import type { ClassSlot } from './stack.js';

const HOOKS = [
  'admit',
  'enqueue',
  'dequeue',
  'release',
  'tick',
  'quietTicks',
  'pick',
  'yield',
  'niceChanged',
  'preempted',
  'second',
] as const;
export const REQUIRED_HOOKS: readonly string[] = ['enqueue', 'dequeue', 'pick'];

function attempt<Result>(culprit: string, hook: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw blame(culprit, hook, error);
  }
}

/** The same class, but what goes wrong in it is reported under its name and not the stack's. */
function createGuarded(definition: ClassDefinition, slotName: string, setup: Setup): SchedulingClass {
  const culprit = definition.name;
  const timer: Setup['timer'] = (onFire) =>
    setup.timer((context) => attempt(culprit, 'a timer', () => onFire(context)));
  const hooks = attempt(culprit, 'create', () => definition.create({ ...setup, timer }));
  const guarded: Record<string, (context: never) => unknown> = {};
  for (const name of HOOKS) {
    if (hooks?.[name]) guarded[name] = (context) => attempt(culprit, name, () => hooks[name]!(context));
    else if (REQUIRED_HOOKS.includes(name)) throw new SchedulerFault(culprit, `has no ${name} hook`);
  }
  const unchecked = guarded as unknown as SchedulingClass;
  return {
    ...unchecked,
    pick(context) {
      const task = unchecked.pick(context) ?? undefined;
      assertRunnable(culprit, task);
      if (!task || task.class === slotName) return task;
      throw new SchedulerFault(culprit, `picked ${task.name}, which is in class ${task.class}`);
    },
  };
}

/** Where a definition goes among `names`, and how many places it takes over. */
export function locate(
  { name, position }: ClassDefinition,
  names: readonly string[],
): [index: number, replaced: 0 | 1] {
  const anchor = 'above' in position ? position.above : 'below' in position ? position.below : position.replaces;
  const index = names.indexOf(anchor);
  if (index < 0) {
    throw new InputError(`class ${name}: its position names "${anchor}", but the stack is ${names.join(', ')}`);
  }
  if ('replaces' in position) return [index, 1];
  if (names.includes(name)) {
    throw new InputError(`class ${name} is in the stack already; rename it, or use position: { replaces: '${name}' }`);
  }
  return ['above' in position ? index : index + 1, 0];
}

/** The stack with the plug-in classes in their places. */
export function placeClasses(
  slots: readonly ClassSlot[],
  classes: readonly ClassDefinition[],
  setup: Setup,
): ClassSlot[] {
  const placed = [...slots];
  for (const definition of classes) {
    const [index, replaced] = locate(
      definition,
      placed.map((slot) => slot.name),
    );
    const name = replaced ? placed[index]!.name : definition.name;
    placed.splice(index, replaced, { name, create: () => createGuarded(definition, name, setup) });
  }
  return placed;
}
