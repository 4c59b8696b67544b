// The bounds that follow from a contract. docs/contracts.md derives them.
import type { LoggedTask } from '../../impl/log/events.js';
import type { Terms } from '../contracts/declared.js';
import type { Run } from '../property.js';
import { tickNsOf } from './bounds.js';
import { type PeerGroup, PeerGroups, Service } from './peer-groups.js';

/** A turn is rounded up to a tick, and ends at the tick after that. */
const TICKS_OVER_SLICE = 2;

/** The tasks of one class and real-time priority under a contract. */
export class WeightedGroup implements PeerGroup {
  readonly service = new Service();
  private aliveCount = 0;
  private aliveWeight = 0;
  private peakCount = 0;
  private peakWeight = 0;
  /** The most that load has stretched a turn, in weighted service: one slice for each task, shared out by weight. */
  private stretchedNs = 0;
  /** By task id: the least weight that it has had, since a lead taken under it is paid off at the same rate. */
  private readonly leastWeights: number[] = [];
  /** With unequal weights a task may lag by a turn as well as lead by one. */
  private readonly turnsApart: number;

  constructor(
    readonly className: string,
    readonly terms: Terms,
    private readonly tickNs: number,
  ) {
    this.turnsApart = terms.areWeightsEqual ? 1 : 2;
  }

  add(task: LoggedTask, nice: number): void {
    const weight = this.terms.weightOf(nice);
    this.leastWeights[task.id] = Math.min(weight, this.leastWeights[task.id] ?? weight);
    this.aliveCount += 1;
    this.aliveWeight += weight;
    this.peakCount = Math.max(this.peakCount, this.aliveCount);
    this.peakWeight = Math.max(this.peakWeight, this.aliveWeight);
  }

  remove(_: LoggedTask, nice: number): void {
    this.aliveCount -= 1;
    this.aliveWeight -= this.terms.weightOf(nice);
  }

  noteLoad(runnableCount: number, runnableWeight: number): void {
    this.stretchedNs = Math.max(this.stretchedNs, (this.terms.sliceNs * runnableCount) / runnableWeight);
  }

  /** How far `rival` may get ahead of `task`, in service over weight. */
  leadBoundNs(task: LoggedTask, rival: LoggedTask): number {
    return this.turnsApart * (this.turnNs(task) + this.turnNs(rival)) + this.terms.creditNs;
  }

  /** The service that all the others may get during one wait: each takes its whole lead. */
  waitBoundNs(task: LoggedTask): number {
    const { sliceNs, creditNs, weightOf } = this.terms;
    const rivalWeight = Math.max(0, this.peakWeight - weightOf(task.nice));
    const rivalTurnsNs = (this.peakCount - 1) * (sliceNs + TICKS_OVER_SLICE * this.tickNs);
    const stretchNs = this.terms.areWeightsEqual ? 0 : sliceNs * this.peakCount;
    return this.turnsApart * (rivalWeight * this.turnNs(task) + rivalTurnsNs + stretchNs) + rivalWeight * creditNs;
  }

  /** One turn, in service over weight. */
  private turnNs({ id }: LoggedTask): number {
    const weight = this.leastWeights[id]!;
    return Math.max(this.terms.sliceNs / weight, this.stretchedNs) + (TICKS_OVER_SLICE * this.tickNs) / weight;
  }
}

/** Groups the tasks of the classes whose terms `applies` accepts. RR takes turns whatever the weights. */
export function weightedGroups(
  run: Run,
  applies: (terms: Terms, className: string) => boolean,
): PeerGroups<WeightedGroup> {
  const { terms } = run.declared;
  const groups = new PeerGroups(run, {
    splitsByNice: (className) => className === 'rr' && terms.get(className)?.areWeightsEqual === false,
    create(className) {
      const own = terms.get(className);
      return own && applies(own, className) ? new WeightedGroup(className, own, tickNsOf(run)) : undefined;
    },
  });
  run.whileTimePasses(({ running, waiting }) => {
    const group = running && groups.of(running);
    if (!group || group.terms.areWeightsEqual || group.terms.epochs) return;
    let [count, weight] = [1, group.terms.weightOf(running.nice)];
    for (const task of waiting) {
      if (groups.of(task) !== group) continue;
      count += 1;
      weight += group.terms.weightOf(task.nice);
    }
    if (count > 1) group.noteLoad(count, weight);
  });
  return groups;
}
