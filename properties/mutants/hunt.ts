import { WorkloadError } from '../../impl/errors.js';
import type { SchedulerDefinition } from '../../impl/scheduler.js';
import type { Workload } from '../../impl/workload.js';
import { compileScenario } from '../../scenarios/format/compile.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import { builtInProperties } from '../catalogue/index.js';
import { conformanceChecks } from '../conformance/index.js';
import { wholeContextOf, workloadAt } from '../generators/index.js';
import { judge } from '../judge.js';
import type { PropertyDefinition, Violation, Workloads } from '../property.js';
import { type Failing, shrink } from '../shrink/index.js';
import { type Mutant, mutated, originalOf, type Subject } from './mutant.js';

export interface Kill {
  readonly check: string;
  /** Workloads of the check's generator, or paths through a model, up to the one that failed. */
  readonly runs: number;
  readonly message: string;
  /** Absent for conformance, which drives a component and has no scenario. */
  readonly failing?: Failing<Violation>;
}

function violationsOn(
  { scheduler, settings }: Subject,
  workload: Workload,
  properties: PropertyDefinition[],
): Violation[] {
  if (properties.length === 0) return [];
  return judge(workload, scheduler, properties, settings).flatMap(({ violation }) => violation ?? []);
}

/** The violations that the mutant commits and the original does not. */
function mutantsOwn(mutant: Mutant, scenario: Scenario, properties: PropertyDefinition[]): Violation[] {
  const workload = compileScenario(scenario);
  try {
    const violations = violationsOn(mutated(mutant), workload, properties);
    const broken = properties.filter(({ name }) => violations.some(({ property }) => property === name));
    const shared = new Set(violationsOn(originalOf(mutant), workload, broken).map(({ property }) => property));
    return violations.filter(({ property }) => !shared.has(property));
  } catch (error) {
    // A fault may drive a workload past the machine's limits, which no check should get the credit for.
    if (error instanceof WorkloadError) return [];
    throw error;
  }
}

/** Sets the checks that `verify` would make on one mutant after another, with the workloads that it would use. */
export class Hunt {
  private readonly scenarios = new Map<string, Scenario>();
  private readonly conforms = new Map<string, boolean>();

  constructor(
    private readonly seed: number,
    private readonly runs: number,
  ) {}

  /** Every claim of the original watches until the first kill. After that only the mutant's target goes on. */
  byProperties(mutant: Mutant): Kill[] {
    const { scheduler } = originalOf(mutant);
    const { claims = [] } = scheduler;
    let open = builtInProperties.filter(({ name }) => claims.includes(name));
    const kills: Kill[] = [];
    for (let index = 0; index < this.runs && open.length > 0; index++) {
      for (const workloads of new Set(open.map((property) => property.workloads))) {
        const scenario = this.scenarioAt(workloads, scheduler, index);
        const watching = open.filter((property) => property.workloads === workloads);
        for (const violation of mutantsOwn(mutant, scenario, watching)) {
          const { property: check, message } = violation;
          kills.push({ check, runs: index + 1, message, failing: { scenario, violation } });
        }
      }
      if (kills.length === 0) continue;
      open = open.filter(({ name }) => name === mutant.target && !kills.some(({ check }) => check === name));
    }
    return kills;
  }

  byConformance({ model, parts }: Mutant): Kill[] {
    const { seed } = this;
    const checks = conformanceChecks.filter(({ name }) => name.startsWith(`${model}-`));
    return checks.flatMap((check) => {
      const { name, runs, message } = check.run({ seed, components: parts });
      if (message === undefined) return [];
      if (!this.conforms.has(name)) this.conforms.set(name, check.run({ seed }).ok);
      return this.conforms.get(name) ? { check: name, runs, message } : [];
    });
  }

  private scenarioAt(workloads: Workloads, scheduler: SchedulerDefinition, index: number): Scenario {
    const key = `${workloads.name} ${scheduler.name} ${index}`;
    const scenario =
      this.scenarios.get(key) ?? workloadAt(workloads, wholeContextOf(scheduler), this.seed, index).value;
    this.scenarios.set(key, scenario);
    return scenario;
  }
}

/** The smallest scenario that the mutant fails in the same way, and that the original still passes. */
export function shrinkKill(mutant: Mutant, { scenario, violation }: Failing<Violation>): Failing<Violation> {
  const properties = builtInProperties.filter(({ name }) => name === violation.property);
  const named = { ...scenario, scheduler: originalOf(mutant).scheduler.name };
  return shrink(
    { scenario: named, violation },
    { keepsPace: true, violationIn: (each) => mutantsOwn(mutant, each, properties)[0] },
  );
}
