import type { TaskContext, WakeContext } from '../../scheduler.js';
import type { Task } from '../../task.js';
import { defineTimeSharing } from '../time-sharing.js';
import { SHARE_CLAIMS } from './claims.js';
import { ProportionalShare, type Share, shareOptions, weightOf } from './proportional-share.js';

interface Client extends Share {
  /** CPU time over weight. While the task sleeps it is relative to the global pass. */
  passNs: number;
}

/** Waldspurger and Weihl's stride scheduling: the least pass runs, and advances in inverse proportion to its tickets. */
class Stride extends ProportionalShare<Client> {
  private globalPassNs = 0;

  override enqueue(context: WakeContext): void {
    this.settle();
    this.entryOf(context.task).passNs += this.globalPassNs;
    super.enqueue(context);
  }

  override dequeue(context: TaskContext): void {
    super.dequeue(context);
    this.entryOf(context.task).passNs -= this.globalPassNs;
  }

  protected choose(): Client | undefined {
    return this.least((client) => client.passNs);
  }

  protected charge(client: Client, usedNs: number): void {
    client.passNs += usedNs / client.weight;
    this.globalPassNs += usedNs / this.queue.reduce((sum, { weight }) => sum + weight, 0);
  }

  protected newEntry(task: Task): Client {
    return { task, weight: 1, passNs: this.sliceNs / weightOf(task) };
  }
}

export const stride = defineTimeSharing({
  name: 'stride',
  summary: 'Stride scheduling: the shares of a lottery, without its chance',
  options: shareOptions,
  billing: 'exact',
  claims: SHARE_CLAIMS,
  create: ({ hz, options }) => new Stride(hz, options.sliceMs),
});
