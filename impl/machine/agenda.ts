import TinyQueue from 'tinyqueue';

interface Entry {
  readonly due: number;
  readonly order: number;
  readonly action: () => void;
}

/** Actions that wait for a time, in ticks or in nanoseconds. Those due together run by `order`. */
export class Agenda {
  nextDue = Infinity;
  private readonly entries = new TinyQueue<Entry>([], (a, b) => a.due - b.due || a.order - b.order);

  add(due: number, order: number, action: () => void): void {
    this.entries.push({ due, order, action });
    this.nextDue = Math.min(this.nextDue, due);
  }

  runDue(now: number): void {
    while (this.nextDue <= now) {
      const { action } = this.entries.pop()!;
      this.nextDue = this.entries.peek()?.due ?? Infinity;
      action();
    }
  }
}
