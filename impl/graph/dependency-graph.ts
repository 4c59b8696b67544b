import type { EventPayloads } from '../log/events.js';
import type { Process } from '../task.js';

export interface Edge {
  /** The wakee, which depends on `to`. */
  readonly from: Process;
  readonly to: Process;
  /** Rises with each allocation: the lower is the older. */
  readonly serial: number;
  weight: number;
}

export type Slots = (Edge | undefined)[];

export interface Node {
  readonly incoming: Slots;
  readonly outgoing: Slots;
}

export type EdgeChange = EventPayloads['edge'];

export const EDGE_SLOTS = 12;

function used(slots: Slots): Edge[] {
  return slots.filter((edge) => edge !== undefined);
}

function countUsed(slots: Slots): number {
  let count = 0;
  for (const edge of slots) if (edge) count += 1;
  return count;
}

/** Who waits for whom (§8.2). A process is one node whatever its threads, with two arrays of fixed size. */
export class DependencyGraph {
  protected readonly nodes = new Map<Process, Node>();
  private nextSerial = 0;

  constructor(
    protected readonly slots: number = EDGE_SLOTS,
    private readonly onChange?: (change: EdgeChange) => void,
  ) {}

  /** Counts one wake-up. Those within a process are ignored (§8.2.2). */
  recordWake(wakee: Process, waker: Process): void {
    if (wakee === waker) return;
    const edge = this.nodeOf(wakee).outgoing.find((slot) => slot?.to === waker) ?? this.allocate(wakee, waker);
    edge.weight += 1;
    this.changed(edge, 'wake');
  }

  /** Once a second. */
  halve(): void {
    for (const edge of this.edges()) {
      edge.weight = this.decayed(edge.weight);
      if (edge.weight === 0) this.free(edge, 'halve');
      else this.changed(edge, 'halve');
    }
  }

  remove(process: Process): void {
    for (const edge of [...this.outgoing(process), ...this.incoming(process)]) this.free(edge, 'exit');
    this.nodes.delete(process);
  }

  outgoing(process: Process): Edge[] {
    return used(this.nodes.get(process)?.outgoing ?? []);
  }

  incoming(process: Process): Edge[] {
    return used(this.nodes.get(process)?.incoming ?? []);
  }

  edges(): Edge[] {
    const edges: Edge[] = [];
    for (const node of this.nodes.values()) for (const edge of node.outgoing) if (edge) edges.push(edge);
    return edges;
  }

  protected decayed(weight: number): number {
    return Math.floor(weight / 2);
  }

  /** The lightest edge of a full array, the oldest among equals. */
  protected victim(edges: readonly Edge[]): Edge {
    return edges.reduce((least, edge) =>
      (edge.weight - least.weight || edge.serial - least.serial) < 0 ? edge : least,
    );
  }

  protected unlink(edge: Edge): void {
    for (const slots of [this.nodeOf(edge.from).outgoing, this.nodeOf(edge.to).incoming]) {
      const index = slots.indexOf(edge);
      if (index >= 0) slots[index] = undefined;
    }
  }

  protected nodeOf(process: Process): Node {
    let node = this.nodes.get(process);
    if (!node) {
      const empty = (): Slots => Array<Edge | undefined>(this.slots).fill(undefined);
      this.nodes.set(process, (node = { incoming: empty(), outgoing: empty() }));
    }
    return node;
  }

  private allocate(from: Process, to: Process): Edge {
    const edge = { from, to, serial: this.nextSerial++, weight: 0 };
    const ends = [this.nodeOf(from).outgoing, this.nodeOf(to).incoming];
    for (const slots of ends) if (!slots.includes(undefined)) this.free(this.victim(used(slots)), 'recycle');
    for (const slots of ends) slots[slots.indexOf(undefined)] = edge;
    return edge;
  }

  private free(edge: Edge, cause: EdgeChange['cause']): void {
    edge.weight = 0;
    this.unlink(edge);
    this.changed(edge, cause);
  }

  private changed(edge: Edge, cause: EdgeChange['cause']): void {
    if (!this.onChange) return;
    const { from, to, weight } = edge;
    const { outgoing } = this.nodeOf(from);
    const { incoming } = this.nodeOf(to);
    const ends = Number(outgoing.includes(edge)) + Number(incoming.includes(edge));
    this.onChange({ from, to, weight, cause, inSlots: countUsed(incoming), outSlots: countUsed(outgoing), ends });
  }
}
