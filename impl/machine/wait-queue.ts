import type { BlockCause, WakeCause } from '../log/events.js';
import type { Kernel } from './kernel.js';
import type { Thread } from './thread.js';

/** Threads blocked on one thing, oldest first. */
export class WaitQueue {
  private readonly threads: Thread[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly cause: BlockCause & WakeCause,
  ) {}

  get length(): number {
    return this.threads.length;
  }

  /** Returns false, for an action that must be tried again after the wake-up. */
  wait(thread: Thread): false {
    this.threads.push(thread);
    this.kernel.block(thread, this.cause);
    return false;
  }

  wakeOne(waker: Thread | undefined): Thread | undefined {
    const thread = this.threads.shift();
    if (thread) this.kernel.wake(thread, waker, this.cause);
    return thread;
  }

  wakeAll(waker: Thread | undefined): void {
    while (this.threads.length > 0) this.wakeOne(waker);
  }
}
