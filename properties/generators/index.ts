import { type Arbitrary, Random, type Value } from 'fast-check';
import { seededGenerator } from '../../impl/machine/random.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { GeneratorContext, Workloads } from '../property.js';

export { anyWorkload, desktopWorkload } from './workloads.js';

const built = new WeakMap<Workloads, Map<string, Arbitrary<Scenario>>>();

/** Built once: a value can only be shrunk by the arbitrary that made it. */
export function arbitraryOf(workloads: Workloads, context: GeneratorContext): Arbitrary<Scenario> {
  const byClasses = built.get(workloads) ?? new Map<string, Arbitrary<Scenario>>();
  const key = JSON.stringify(context.classes);
  const arbitrary = byClasses.get(key) ?? workloads.arbitrary(context);
  built.set(workloads, byClasses.set(key, arbitrary));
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
