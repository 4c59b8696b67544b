import type { BlockCause, WakeCause } from '../log/events.js';
import type { Blocker } from '../task.js';
import type { Kernel } from './kernel.js';
import type { Thread } from './thread.js';

const CAUSES = {
  mutex: 'lock',
  semaphore: 'lock',
  condition: 'lock',
  barrier: 'lock',
  channel: 'message',
  room: 'message',
  movie: 'message',
  children: 'child',
  x: 'x',
  input: 'input',
} as const satisfies Record<Blocker['kind'], BlockCause & WakeCause>;

/** Threads blocked on one thing, oldest first. */
export class WaitQueue implements Blocker {
  private readonly threads: Thread[] = [];
  private readonly cause: BlockCause & WakeCause;
  private readonly listedSuppliers = new Set<Thread>();

  constructor(
    private readonly kernel: Kernel,
    readonly kind: Blocker['kind'],
    readonly name = '',
  ) {
    this.cause = CAUSES[kind];
  }

  get length(): number {
    return this.threads.length;
  }

  get first(): Thread | undefined {
    return this.threads[0];
  }

  addSupplier(thread: Thread): void {
    this.listedSuppliers.add(thread);
  }

  removeSupplier(thread: Thread): void {
    this.listedSuppliers.delete(thread);
  }

  suppliers(): Thread[] {
    for (const thread of this.listedSuppliers) if (thread.state === 'dead') this.listedSuppliers.delete(thread);
    return [...this.listedSuppliers];
  }

  /** Returns false, for an action that must be tried again after the wake-up. */
  wait(thread: Thread): false {
    this.threads.push(thread);
    this.kernel.block(thread, this.cause, undefined, this);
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
