import type { Task } from '../../task.js';

interface Entry {
  readonly task: Task;
  readonly arrival: number;
  index: number;
}

function precedes(a: Entry, b: Entry): boolean {
  return (b.task.counterTicks - a.task.counterTicks || a.arrival - b.arrival) < 0;
}

/**
 * A run queue with the largest counter first and the earliest arrival among equals. It is a heap that knows where
 * each task is, so that a decision does not cost a scan. Call `update` after changing a queued task's counter.
 */
export class CounterQueue {
  private readonly heap: Entry[] = [];
  private readonly entriesById: (Entry | undefined)[] = [];
  private arrivals = 0;

  first(): Task | undefined {
    return this.heap.length > 0 ? this.heap[0]!.task : undefined;
  }

  /** The best task but the first. */
  second(): Task | undefined {
    const [, left, right] = this.heap;
    return (left && right && precedes(right, left) ? right : left)?.task;
  }

  /** In order of arrival. */
  tasks(): Task[] {
    return this.heap.toSorted((a, b) => a.arrival - b.arrival).map((entry) => entry.task);
  }

  add(task: Task): void {
    const entry = { task, arrival: this.arrivals++, index: this.heap.length };
    this.entriesById[task.id] = entry;
    this.heap.push(entry);
    this.settle(entry);
  }

  remove(task: Task): void {
    const entry = this.entriesById[task.id];
    if (!entry) return;
    this.entriesById[task.id] = undefined;
    const last = this.heap.pop()!;
    if (last === entry) return;
    last.index = entry.index;
    this.settle(last);
  }

  update(task: Task): void {
    const entry = this.entriesById[task.id];
    if (entry) this.settle(entry);
  }

  private settle(entry: Entry): void {
    const { heap } = this;
    let { index } = entry;
    while (index > 0 && precedes(entry, heap[(index - 1) >> 1]!)) index = this.moveInto(index, (index - 1) >> 1);
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child += 1;
      if (!precedes(heap[child]!, entry)) break;
      index = this.moveInto(index, child);
    }
    heap[index] = entry;
    entry.index = index;
  }

  /** Fills a hole from `source`, which becomes the hole. */
  private moveInto(hole: number, source: number): number {
    const entry = this.heap[source]!;
    this.heap[hole] = entry;
    entry.index = hole;
    return source;
  }
}
