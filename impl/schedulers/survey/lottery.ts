import type { Task } from '../../task.js';
import { defineTimeSharing } from '../time-sharing.js';
import { SHARE_CLAIMS } from './claims.js';
import { ProportionalShare, type Share, shareContract, shareOptions } from './proportional-share.js';

/** Keeps the compensation finite for a task that blocks at once. */
const LEAST_USE_NS = 1000;

interface Holder extends Share {
  /** Of its latest quantum. */
  usedNs: number;
}

/** Waldspurger and Weihl's lottery: each quantum goes to the holder of a ticket drawn at random. */
class Lottery extends ProportionalShare<Holder> {
  constructor(
    hz: number,
    sliceMs: number,
    private readonly random: () => number,
  ) {
    super(hz, sliceMs);
  }

  protected choose(): Holder | undefined {
    if (this.queue.length === 0) return undefined;
    let ticket = this.random() * this.queue.reduce((sum, holder) => sum + this.tickets(holder), 0);
    const winner = this.queue.find((holder) => (ticket -= this.tickets(holder)) < 0) ?? this.queue.at(-1)!;
    winner.usedNs = 0;
    return winner;
  }

  protected charge(holder: Holder, usedNs: number): void {
    holder.usedNs += usedNs;
  }

  protected newEntry(task: Task): Holder {
    return { task, weight: 1, usedNs: this.sliceNs };
  }

  /** Compensation: who used a fraction f of a quantum holds 1/f times the tickets until the next win. */
  private tickets({ weight, usedNs }: Holder): number {
    return (weight * this.sliceNs) / Math.max(usedNs, LEAST_USE_NS);
  }
}

export const lottery = defineTimeSharing({
  name: 'lottery',
  summary: 'Lottery scheduling, with compensation tickets',
  options: shareOptions,
  billing: 'exact',
  contract: shareContract,
  claims: [...SHARE_CLAIMS, 'progress'],
  create: (setup) => new Lottery(setup.hz, setup.options.sliceMs, () => setup.random()),
});
