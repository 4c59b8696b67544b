import type { EventPayloads } from '../log/events.js';
import type { Process } from '../task.js';

export interface Rating {
  inputEvents: number;
  outputPixels: number;
}

export type RatingChange = EventPayloads['rating'];

const UNRATED: Readonly<Rating> = { inputEvents: 0, outputPixels: 0 };

/** How much each process has exchanged with the user lately (§8.1). */
export class Ratings {
  /** Holds only processes with something above 0. */
  readonly averages = new Map<Process, Rating>();
  private readonly current = new Map<Process, Rating>();

  constructor(private readonly onChange?: (change: RatingChange) => void) {}

  add(process: Process, inputEvents: number, outputPixels: number): void {
    const sum = this.current.get(process) ?? UNRATED;
    this.current.set(process, {
      inputEvents: sum.inputEvents + inputEvents,
      outputPixels: sum.outputPixels + outputPixels,
    });
  }

  /** Once a second. */
  average(): void {
    for (const process of new Set([...this.averages.keys(), ...this.current.keys()])) {
      const old = this.averages.get(process) ?? UNRATED;
      const current = this.current.get(process) ?? UNRATED;
      const inputEvents = this.blend(old.inputEvents, current.inputEvents);
      const outputPixels = this.blend(old.outputPixels, current.outputPixels);
      if (inputEvents + outputPixels > 0) this.averages.set(process, { inputEvents, outputPixels });
      else if (!this.averages.delete(process)) continue;
      this.onChange?.({ process, inputEvents, outputPixels, cause: 'average' });
    }
    this.current.clear();
  }

  /** Returns whether there was a rating. */
  forget(process: Process): boolean {
    this.current.delete(process);
    return this.averages.delete(process);
  }

  /** A new program has not earned the old one's rating. */
  exec(process: Process): void {
    if (this.forget(process)) this.onChange?.({ process, ...UNRATED, cause: 'exec' });
  }

  /** Equation 8.1. */
  protected blend(average: number, current: number): number {
    return Math.floor((average + current) / 2);
  }
}
