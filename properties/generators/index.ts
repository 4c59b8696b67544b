import { type Arbitrary, Random, type Value } from 'fast-check';
import { seededGenerator } from '../../impl/machine/random.js';
import type { SchedulerDefinition } from '../../impl/scheduler.js';
import { FLOW_CLASSES } from '../../impl/schedulers/flow-scheduler.js';
import { STANDARD_CLASSES } from '../../scenarios/format/check-choices.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import { usuallyDeclaredBy } from '../contracts/declared.js';
import type { GeneratorContext, Workloads } from '../property.js';
import { MILLISECOND_NS } from './times.js';

export { machineWorkload } from './machine/index.js';
export { anyWorkload, desktopWorkload } from './workloads.js';

/** All that can be varied about a built-in scheduler. */
export function wholeContextOf(scheduler: SchedulerDefinition): GeneratorContext {
  const stack = scheduler.withClasses ? FLOW_CLASSES.filter((name) => name !== 'other') : undefined;
  return { classes: scheduler.classes ?? [], options: scheduler.options, stack };
}

/** For a scheduler that is a plug-in or has some. Built-in ones go without it, so that they can share workloads. */
export function plugInContextOf(scheduler: SchedulerDefinition): GeneratorContext {
  const { terms, ownClasses } = usuallyDeclaredBy(scheduler);
  const own = [...terms].filter(([name]) => ownClasses.length === 0 || ownClasses.includes(name));
  return {
    classes: scheduler.classes ?? [],
    replaced: ownClasses.filter((name) => STANDARD_CLASSES.includes(name)),
    slicesMs: [...new Set(own.map(([, { sliceNs }]) => sliceNs / MILLISECOND_NS))],
  };
}

const built = new WeakMap<Workloads, Map<string, Arbitrary<Scenario>>>();

/** Built once: a value can only be shrunk by the arbitrary that made it. */
export function arbitraryOf(workloads: Workloads, context: GeneratorContext): Arbitrary<Scenario> {
  const byContext = built.get(workloads) ?? new Map<string, Arbitrary<Scenario>>();
  const key = JSON.stringify(context);
  const arbitrary = byContext.get(key) ?? workloads.arbitrary(context);
  built.set(workloads, byContext.set(key, arbitrary));
  return arbitrary;
}

/** Workload number `index` of a seed, which depends on nothing else. */
export function workloadAt(
  workloads: Workloads,
  context: GeneratorContext,
  seed: number,
  index: number,
): Value<Scenario> {
  return arbitraryOf(workloads, context).generate(new Random(seededGenerator(seed, index)), undefined);
}
