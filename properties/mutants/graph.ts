import { DependencyGraph, type Edge } from '../../impl/graph/dependency-graph.js';
import { Interactivity } from '../../impl/graph/interactivity.js';
import { Ratings } from '../../impl/graph/ratings.js';
import type { Rank } from '../../impl/log/events.js';
import type { Process } from '../../impl/task.js';
import type { Mutant } from './mutant.js';

/** Faults in the edges, the ratings and the search. */
export const graphMutants: readonly Mutant[] = [
  {
    name: 'edges-never-die',
    fault: 'Halving rounds up, so an edge of weight 1 stays for ever',
    target: 'logarithmic-decay',
    model: 'edges',
    parts: {
      DependencyGraph: class extends DependencyGraph {
        protected override decayed(weight: number): number {
          return Math.ceil(weight / 2);
        }
      },
    },
  },
  {
    name: 'edges-decay-linearly',
    fault: 'An edge loses one unit a second, not half',
    target: 'logarithmic-decay',
    parts: {
      DependencyGraph: class extends DependencyGraph {
        protected override decayed(weight: number): number {
          return weight - 1;
        }
      },
    },
  },
  {
    name: 'heaviest-recycled',
    fault: 'A full array gives up its heaviest edge',
    target: 'desktop-refinement',
    model: 'edges',
    parts: {
      DependencyGraph: class extends DependencyGraph {
        protected override victim(edges: readonly Edge[]): Edge {
          return edges.reduce((most, edge) => (edge.weight > most.weight ? edge : most));
        }
      },
    },
  },
  {
    name: 'freed-at-one-end',
    fault: "An edge that has decayed stays in the waker's array",
    target: 'edge-slots',
    parts: {
      DependencyGraph: class extends DependencyGraph {
        protected override unlink(edge: Edge): void {
          const { incoming } = this.nodeOf(edge.to);
          const index = incoming.indexOf(edge);
          const isFull = !incoming.includes(undefined);
          super.unlink(edge);
          if (!isFull) incoming[index] = edge;
        }
      },
    },
  },
  {
    name: 'edges-outlive-exit',
    fault: "A dead process's edges are left to decay",
    target: 'edge-slots',
    parts: {
      DependencyGraph: class extends DependencyGraph {
        override remove(): void {}
      },
    },
  },
  {
    name: 'edge-reversed',
    fault: 'An edge leads from the waker to the wakee',
    target: 'refinement',
    parts: {
      Interactivity: class extends Interactivity {
        override recordWake(wakee: Process, waker: Process): void {
          super.recordWake(waker, wakee);
        }
      },
    },
  },
  {
    name: 'halved-before-search',
    fault: 'Edges are halved before the search as well as after, so a single wake-up is never seen',
    target: 'dispatch-latency',
    parts: {
      Interactivity: class extends Interactivity {
        override classify(): Rank[] {
          this.graph.halve();
          return super.classify();
        }
      },
    },
  },
  {
    name: 'ratings-never-die',
    fault: 'The average rounds up, so a rating of 1 stays for ever',
    target: 'logarithmic-decay',
    model: 'decay',
    parts: {
      Ratings: class extends Ratings {
        protected override blend(average: number, current: number): number {
          return Math.ceil((average + current) / 2);
        }
      },
    },
  },
  {
    name: 'input-unrated',
    fault: 'Input events are left out of the rating',
    target: 'focus-change',
    parts: {
      Interactivity: class extends Interactivity {
        override update(process: Process, _inputEvents: number, outputPixels: number): void {
          super.update(process, 0, outputPixels);
        }
      },
    },
  },
  {
    name: 'input-and-output-swapped',
    fault: 'Pixels are rated as input, and events as output',
    target: 'refinement',
    parts: {
      Interactivity: class extends Interactivity {
        override update(process: Process, inputEvents: number, outputPixels: number): void {
          super.update(process, outputPixels, inputEvents);
        }
      },
    },
  },
  {
    name: 'exec-keeps-rating',
    fault: "A new program keeps the old one's rating",
    target: 'machine-refinement',
    parts: {
      Ratings: class extends Ratings {
        override exec(): void {}
      },
    },
  },
];
