import { InputError, WorkloadError } from '../../impl/errors.js';
import type { Workload } from '../../impl/workload.js';
import { compileScenario } from '../../scenarios/format/compile.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import type { Violation } from '../property.js';
import type { Check } from './findings.js';
import { propertyNamed, schedulerNamed, type Suite } from './suite.js';
import { tryAll } from './trial.js';
import { describeWorkload, generate } from './workloads.js';

/** Some workloads of one generator, for checks that share it. */
export interface Batch {
  readonly checks: readonly Check[];
  readonly seed: number;
  readonly indices: readonly number[];
}

/** How one check fared, up to its first violation. */
export interface Tally {
  runs: number;
  readonly premises: Map<string, number>;
  readonly reasons?: (readonly [premise: string, reason: string])[];
  failure?: { readonly index: number; readonly violation: Violation };
}

function emptyTallies(checks: readonly Check[]): Map<Check, Tally> {
  return new Map(checks.map((check) => [check, { runs: 0, premises: new Map(), reasons: [] }]));
}

/** One run for each scheduler, watched by all of its properties that have not failed yet. */
function judgeInto(tallies: Map<Check, Tally>, suite: Suite, workload: Workload, index: number): void {
  const open = [...tallies].filter(([, tally]) => !tally.failure);
  for (const name of new Set(open.map(([check]) => check.scheduler))) {
    const watching = open.filter(([check]) => check.scheduler === name);
    const properties = watching.map(([check]) => propertyNamed(suite, check.name));
    tryAll(workload, schedulerNamed(suite, name), properties).forEach(({ reached, missed, violation }, position) => {
      const [, tally] = watching[position]!;
      tally.runs++;
      for (const premise of reached) tally.premises.set(premise, (tally.premises.get(premise) ?? 0) + 1);
      if (missed) tally.reasons?.push(...missed);
      if (violation) tally.failure = { index, violation };
    });
  }
}

/** Gives one tally for each of the batch's checks. */
export function judgeBatch(suite: Suite, { checks, seed, indices }: Batch): Tally[] {
  const tallies = emptyTallies(checks);
  const first = checks[0]!;
  for (const index of indices) {
    if ([...tallies.values()].every(({ failure }) => failure)) break;
    try {
      judgeInto(tallies, suite, compileScenario(generate(suite, first, seed, index)), index);
    } catch (error) {
      if (!(error instanceof WorkloadError)) throw error;
      throw new InputError(`${describeWorkload(propertyNamed(suite, first.name), seed, index)}: ${error.message}`);
    }
  }
  return [...tallies.values()];
}

/** The same for one given scenario. */
export function judgeScenario(
  suite: Suite,
  { checks, scenario }: { checks: readonly Check[]; scenario: Scenario },
): Tally[] {
  const tallies = emptyTallies(checks);
  judgeInto(tallies, suite, compileScenario(scenario), 0);
  return [...tallies.values()];
}
