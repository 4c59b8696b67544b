import type { Tally } from './batch.js';
import { addPremises, addReasons, type Check, type Finding } from './findings.js';
import type { Executor } from './jobs.js';

const BATCH_RUNS = 20;
/** Results are read in order, so workers need some batches in hand while an early one is slow. */
const BATCHES_A_WORKER = 4;

/** `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** All of the work. */
export const WHOLE: Shard = { index: 1, count: 1 };

export interface Budget {
  readonly seed: number;
  /** Workloads for each check, over all shards together. */
  readonly runs: number;
  /** On the clock of `performance.now()`. */
  readonly deadlineMs: number;
  readonly shard: Shard;
}

export type OnViolation = (finding: Finding, failure: NonNullable<Tally['failure']>) => void;

/** Shard i of n takes the workloads i − 1, i − 1 + n, and so on. */
export function runsOfShard({ runs, shard }: Pick<Budget, 'runs' | 'shard'>): number {
  return Math.max(0, Math.ceil((runs - shard.index + 1) / shard.count));
}

export function checkOf({ method, name, scheduler }: Check): Check {
  return { method, name, scheduler };
}

/** Takes the groups in turn, so that a search that ends by the clock has treated them alike. */
function* batches(groups: readonly Finding[][], budget: Budget): Generator<[Finding[], number[]]> {
  const { shard, deadlineMs } = budget;
  const total = runsOfShard(budget);
  for (let done = 0; done < total && (done === 0 || performance.now() < deadlineMs); done += BATCH_RUNS) {
    const length = Math.min(BATCH_RUNS, total - done);
    const indices = Array.from({ length }, (_, offset) => (done + offset) * shard.count + shard.index - 1);
    if (groups.flat().every(({ failure }) => failure)) return;
    for (const group of groups) {
      const open = group.filter(({ failure }) => !failure);
      if (open.length > 0) yield [open, indices];
    }
  }
}

/**
 * Fills in the findings, a group of which shares its workloads. Batches run in any order but are counted in the order
 * of their workloads, so the first violation of each check is the same for any number of workers.
 */
export async function search(
  groups: readonly Finding[][],
  budget: Budget,
  executor: Executor,
  onViolation: OnViolation,
): Promise<void> {
  const pending: [Finding[], Promise<Tally[]>][] = [];
  const countOldest = async (): Promise<void> => {
    const [findings, tallies] = pending.shift()!;
    if (findings.every(({ failure }) => failure)) return;
    (await tallies).forEach((tally, position) => count(findings[position]!, tally, onViolation));
  };
  for (const [findings, indices] of batches(groups, budget)) {
    const tallies = executor.run('judgeBatch', { checks: findings.map(checkOf), seed: budget.seed, indices });
    // Its error is thrown when its turn comes.
    tallies.catch(() => {});
    pending.push([findings, tallies]);
    if (pending.length > (executor.width - 1) * BATCHES_A_WORKER + 1) await countOldest();
  }
  while (pending.length > 0) await countOldest();
  for (const finding of groups.flat()) finding.isFinished = true;
}

export function count(
  finding: Finding,
  { runs, premises, reasons = [], failure }: Tally,
  onViolation: OnViolation,
): void {
  if (finding.failure) return;
  finding.runs += runs;
  addPremises(finding, premises);
  addReasons(finding, reasons);
  if (!failure) return;
  finding.failure = { index: failure.index, message: failure.violation.message };
  finding.isFinished = true;
  onViolation(finding, failure);
}
