import { WorkloadError } from '../errors.js';
import type { Kernel } from './kernel.js';
import type { Thread } from './thread.js';
import { WaitQueue } from './wait-queue.js';

/** Passes straight to the longest waiter. */
export class Mutex {
  private owner: Thread | undefined = undefined;
  private readonly waiters: WaitQueue;

  constructor(
    kernel: Kernel,
    private readonly name: string,
  ) {
    this.waiters = new WaitQueue(kernel, 'lock');
  }

  isHeldBy(thread: Thread): boolean {
    return this.owner === thread;
  }

  lock(thread: Thread): void {
    if (this.owner) this.waiters.wait(thread);
    else this.owner = thread;
  }

  unlock(thread: Thread): void {
    if (!this.isHeldBy(thread)) {
      throw new WorkloadError(`task ${thread.name} unlocks ${this.name}, which it does not hold; lock it first`);
    }
    this.owner = this.waiters.wakeOne(thread);
  }
}

/** A release goes straight to the longest waiter. */
export class Semaphore {
  private readonly waiters: WaitQueue;

  constructor(
    kernel: Kernel,
    private count: number,
  ) {
    this.waiters = new WaitQueue(kernel, 'lock');
  }

  acquire(thread: Thread): void {
    if (this.count === 0) this.waiters.wait(thread);
    else this.count -= 1;
  }

  release(thread: Thread): void {
    if (!this.waiters.wakeOne(thread)) this.count += 1;
  }
}
