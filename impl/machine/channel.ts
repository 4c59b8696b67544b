import type { Kernel } from './kernel.js';
import type { Thread } from './thread.js';
import { WaitQueue } from './wait-queue.js';

/** A pipe of messages that carry nothing but their number. */
export class Channel {
  private messages = 0;
  private readonly readers = new Set<Thread>();
  private readonly receivers: WaitQueue;
  private readonly senders: WaitQueue;

  constructor(
    private readonly kernel: Kernel,
    private readonly name: string,
    private readonly capacity: number,
  ) {
    this.receivers = new WaitQueue(kernel, 'message');
    this.senders = new WaitQueue(kernel, 'message');
  }

  addReader(thread: Thread): void {
    this.readers.add(thread);
  }

  send(task: Thread): boolean {
    if (this.messages >= this.capacity) return this.senders.wait(task);
    this.messages += 1;
    this.kernel.events.emit({ type: 'send', atNs: this.kernel.nowNs, task, channel: this.name });
    if (!this.receivers.wakeOne(task)) this.nudgeBusyReader(task);
    return true;
  }

  receive(task: Thread): boolean {
    if (this.messages === 0) return this.receivers.wait(task);
    this.messages -= 1;
    this.kernel.events.emit({ type: 'receive', atNs: this.kernel.nowNs, task, channel: this.name });
    this.senders.wakeOne(task);
    return true;
  }

  poll(task: Thread): true {
    while (this.messages > 0) this.receive(task);
    return true;
  }

  /** §8.2.1: a reader that is runnable already depends on the sender all the same. */
  private nudgeBusyReader(sender: Thread): void {
    for (const reader of this.readers) {
      if (reader.state === 'dead') this.readers.delete(reader);
      if (reader.state === 'runnable' && reader !== sender) return this.kernel.wake(reader, sender, 'message');
    }
  }
}
