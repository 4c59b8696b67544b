import { type Arbitrary, Random, type Value } from 'fast-check';
import { seededGenerator } from '../../impl/machine/random.js';
import type { SchedulerDefinition } from '../../impl/scheduler.js';
import { FLOW_CLASSES } from '../../impl/schedulers/flow-scheduler.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { GeneratorContext, Workloads } from '../property.js';

export { machineWorkload } from './machine/index.js';
export { anyWorkload, desktopWorkload } from './workloads.js';

/** All that can be varied about a built-in scheduler. */
export function wholeContextOf(scheduler: SchedulerDefinition): GeneratorContext {
  const stack = scheduler.withClasses ? FLOW_CLASSES.filter((name) => name !== 'other') : undefined;
  return { classes: scheduler.classes ?? [], options: scheduler.options, stack };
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
