import type { EventOf, LogReader } from '../../impl/log/events.js';
import type { Process } from '../../impl/task.js';
import type { Violation } from '../../properties/property.js';
import { safe } from '../terminal/text.js';
import type { Graph, GraphNode } from './recording.js';

export interface GraphLimits {
  readonly graphs: number;
  readonly nodes: number;
}

type Rating = Pick<GraphNode, 'inputEvents' | 'outputPixels'>;

/** Follows edges and ratings, and keeps the graph as it stands at each classification near the violation. */
export class GraphRecorder {
  readonly graphs: Graph[] = [];
  graphsLeftOut = 0;
  private readonly weights = new Map<Process, Map<Process, number>>();
  private readonly ratings = new Map<Process, Rating>();
  private readonly involved = new Set<Process>();

  constructor(
    private readonly limits: GraphLimits,
    private readonly violation: Violation | undefined,
  ) {}

  observe(log: LogReader): void {
    const earliestNs = (this.violation?.atNs ?? 0) - (this.limits.graphs / 2) * 1e9;
    log.on('spawn', ({ task }) => {
      if (this.violation?.tasks.includes(task.name)) this.involved.add(task.process);
    });
    log.on('edge', ({ from, to, weight }) => {
      const wakers = this.weights.get(from) ?? new Map<Process, number>();
      if (weight > 0) wakers.set(to, weight);
      else wakers.delete(to);
      if (wakers.size > 0) this.weights.set(from, wakers);
      else this.weights.delete(from);
    });
    log.on('rating', ({ process, inputEvents, outputPixels }) => {
      if (inputEvents + outputPixels > 0) this.ratings.set(process, { inputEvents, outputPixels });
      else this.ratings.delete(process);
    });
    log.on('classify', (event) => {
      const isFull = this.graphs.length >= this.limits.graphs;
      if (isFull && this.graphs[0]!.atNs < earliestNs) this.graphs.shift();
      if (isFull) this.graphsLeftOut += 1;
      if (this.graphs.length < this.limits.graphs) this.graphs.push(this.snapshot(event));
    });
  }

  private snapshot({ atNs, ranks }: EventOf<'classify'>): Graph {
    const rankOf = new Map(ranks.map((rank) => [rank.process, rank]));
    const linked = [...this.weights].flatMap(([from, wakers]) => [from, ...wakers.keys()]);
    const rated = [...this.ratings.keys()];
    const isAlive = (process: Process): boolean => process.tasks.length > 0;
    const x = ranks.slice(0, 1).map(({ process }) => process);
    const all = [...new Set([...x, ...this.involved, ...rankOf.keys(), ...rated, ...linked])].filter(isAlive);
    const shown = all.slice(0, this.limits.nodes).sort((a, b) => a.id - b.id);
    const nodes = shown.map((process): GraphNode => {
      const rank = rankOf.get(process);
      return {
        name: safe(process.name),
        isInvolved: this.involved.has(process),
        // Each edge adds 2 to the distance (§8.3.2).
        ...(rank && { hops: Math.ceil(rank.distance / 2), priority: rank.priority }),
        ...(this.ratings.get(process) ?? { inputEvents: 0, outputPixels: 0 }),
      };
    });
    const edges = shown.flatMap((process, from) =>
      [...(this.weights.get(process) ?? [])]
        .map(([waker, weight]) => [from, shown.indexOf(waker), weight] as const)
        .filter(([, to]) => to >= 0),
    );
    return { atNs, nodes, edges, nodesLeftOut: all.length - shown.length };
  }
}
