import { builtInSchedulers } from '../../impl/schedulers/index.js';
import type { Scenario } from '../../scenarios/format/scenario.js';
import { conformanceChecks } from '../conformance/index.js';
import { countTasks } from '../shrink/index.js';
import { builtInMutants } from './catalogue.js';
import { Hunt, shrinkKill } from './hunt.js';
import { type Mutant, originalOf } from './mutant.js';

export interface MutantResult {
  readonly name: string;
  readonly fault: string;
  /** The scheduler that it is a fault of. */
  readonly scheduler: string;
  readonly killed: boolean;
  /** The check that was meant to catch it if that one did, or else the first that did. */
  readonly killedBy?: string;
  /** Until that kill, or the whole budget. */
  readonly runs: number;
  readonly message?: string;
  /** The shrunk scenario, which the unmutated scheduler passes, and its size. */
  readonly counterexample?: Scenario;
  readonly tasks?: number;
  /** Every check that was seen to kill it. */
  readonly kills: readonly { check: string; runs: number }[];
}

export interface MutantsReport {
  readonly ok: boolean;
  readonly seed: number;
  readonly total: number;
  readonly killed: number;
  readonly medianTasks: number | null;
  /** Checks that some scheduler passes and that killed nothing. Empty when only some mutants were run. */
  readonly idleChecks: readonly string[];
  readonly results: readonly MutantResult[];
}

export interface MutantsSettings {
  readonly seed: number;
  /** The most workloads of each generator for one mutant. */
  readonly runs: number;
  /** Default: all, and then every check must kill one. */
  readonly mutants?: readonly Mutant[];
  readonly onResult?: (result: MutantResult) => void;
}

/** Every check that some built-in scheduler is meant to pass. */
export function claimedChecks(): string[] {
  const claims = builtInSchedulers.flatMap((scheduler) => scheduler.claims ?? []);
  return [...new Set(claims), ...conformanceChecks.map(({ name }) => name)];
}

function resultOf(mutant: Mutant, hunt: Hunt, budgetRuns: number): MutantResult {
  const all = [...hunt.byProperties(mutant), ...hunt.byConformance(mutant)];
  const kill = all.find(({ check }) => check === mutant.target) ?? all[0];
  const shrunk = kill?.failing && shrinkKill(mutant, kill.failing);
  return {
    name: mutant.name,
    fault: mutant.fault,
    scheduler: originalOf(mutant).scheduler.name,
    killed: kill !== undefined,
    runs: kill?.runs ?? budgetRuns,
    ...(kill && { killedBy: kill.check, message: shrunk?.violation.message ?? kill.message }),
    ...(shrunk && { tasks: countTasks(shrunk.scenario), counterexample: shrunk.scenario }),
    kills: all.map(({ check, runs }) => ({ check, runs })),
  };
}

function median(values: readonly number[]): number | null {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return sorted.length === 0 ? null : (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/** Tests the suite: every mutant must die, and every check must kill. */
export function runMutants({ seed, runs, mutants, onResult }: MutantsSettings): MutantsReport {
  const hunt = new Hunt(seed, runs);
  const results = (mutants ?? builtInMutants).map((mutant) => {
    const result = resultOf(mutant, hunt, runs);
    onResult?.(result);
    return result;
  });
  const killers = new Set(results.flatMap(({ kills }) => kills.map(({ check }) => check)));
  const idleChecks = mutants ? [] : claimedChecks().filter((check) => !killers.has(check));
  const killed = results.filter((result) => result.killed).length;
  const medianTasks = median(results.flatMap(({ tasks }) => tasks ?? []));
  const ok = killed === results.length && idleChecks.length === 0;
  return { ok, seed, total: results.length, killed, medianTasks, idleChecks, results };
}
