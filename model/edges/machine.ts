import { assign, setup } from 'xstate';
import { appended, half, replaced } from '../lists.js';
import type { FlatMachine } from '../stepper.js';

/** §8.2.1: `from` was woken by `to`, and so depends on it. Processes are numbered from 0. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

export interface EdgesContext {
  /** Oldest first. An edge fills a slot of `from`'s outgoing array and one of `to`'s incoming array. */
  readonly edges: readonly Edge[];
  /** The weights that the last step recycled from the newest edge's two arrays, or 0. Only invariants read them. */
  readonly lostOutWeight: number;
  readonly lostInWeight: number;
}

export type EdgesEvent =
  { type: 'signal'; from: number; to: number } | { type: 'halve' } | { type: 'exit'; process: number };

export interface EdgesBounds {
  /** The length of each array; 12 in the thesis. */
  readonly slots: number;
  /** An edge of this weight gets no more signals, which keeps the model finite. Default: no limit. */
  readonly maxWeight?: number;
}

export type EdgesMachine = FlatMachine<EdgesContext, EdgesEvent>;

type End = 'from' | 'to';
type Signal = Pick<Edge, End>;

const NOTHING_LOST = { lostOutWeight: 0, lostInWeight: 0 };

/** `edge[end]`, which is several times slower in the checker's inner loop. */
function processAt(edge: Edge, end: End): number {
  return end === 'from' ? edge.from : edge.to;
}

/** The slots in use in a process's outgoing (`from`) or incoming (`to`) array. */
export function slotsInUse(edges: readonly Edge[], end: End, process: number): number {
  let count = 0;
  for (const edge of edges) if (processAt(edge, end) === process) count++;
  return count;
}

export function indexOfEdge(edges: readonly Edge[], { from, to }: Signal): number {
  return edges.findIndex((edge) => edge.from === from && edge.to === to);
}

/** §8.2: the edge that a full array gives up is its lightest, and the oldest among equals. */
function victimOf(edges: readonly Edge[], end: End, process: number, slots: number): Edge | undefined {
  if (slotsInUse(edges, end, process) < slots) return undefined;
  let victim: Edge | undefined;
  for (const edge of edges) {
    if (processAt(edge, end) === process && (!victim || edge.weight < victim.weight)) victim = edge;
  }
  return victim;
}

function halved(edges: readonly Edge[]): Edge[] {
  const survivors: Edge[] = [];
  for (const { from, to, weight } of edges) if (half(weight) > 0) survivors.push({ from, to, weight: half(weight) });
  return survivors;
}

/** The dependency graph in its fixed arrays (Etsion 2002, §8.2). The state is `recycled` just after a recycling. */
export function edgesMachine({ slots, maxWeight = Infinity }: EdgesBounds): EdgesMachine {
  const signalOf = (event: EdgesEvent): Signal => event as Signal;
  const isNew = (edges: readonly Edge[], signal: Signal): boolean =>
    signal.from !== signal.to && indexOfEdge(edges, signal) < 0;
  const hasRoom = (edges: readonly Edge[], { from, to }: Signal): boolean =>
    slotsInUse(edges, 'from', from) < slots && slotsInUse(edges, 'to', to) < slots;

  return setup({
    types: { context: {} as EdgesContext, events: {} as EdgesEvent },
    guards: {
      known: ({ context: { edges }, event }) => {
        const index = indexOfEdge(edges, signalOf(event));
        return index >= 0 && (edges[index] as Edge).weight < maxWeight;
      },
      newWithRoom: ({ context: { edges }, event }) => isNew(edges, signalOf(event)) && hasRoom(edges, signalOf(event)),
      new: ({ context: { edges }, event }) => isNew(edges, signalOf(event)),
    },
    actions: {
      strengthen: assign(({ context: { edges }, event }) => {
        const index = indexOfEdge(edges, signalOf(event));
        const { from, to, weight } = edges[index] as Edge;
        return { edges: replaced(edges, index, { from, to, weight: weight + 1 }) };
      }),
      allocate: assign(({ context: { edges }, event }) => {
        const { from, to } = signalOf(event);
        return { edges: appended(edges, { from, to, weight: 1 }) };
      }),
      recycle: assign(({ context: { edges }, event }) => {
        const outgoing = victimOf(edges, 'from', signalOf(event).from, slots);
        const incoming = victimOf(edges, 'to', signalOf(event).to, slots);
        return {
          edges: edges.filter((edge) => edge !== outgoing && edge !== incoming),
          lostOutWeight: outgoing?.weight ?? 0,
          lostInWeight: incoming?.weight ?? 0,
        };
      }),
      halve: assign(({ context }) => ({ edges: halved(context.edges) })),
      detach: assign(({ context, event }) => {
        if (event.type !== 'exit') return {};
        return { edges: context.edges.filter(({ from, to }) => from !== event.process && to !== event.process) };
      }),
      settle: assign(() => NOTHING_LOST),
    },
  }).createMachine({
    id: 'edges',
    context: { edges: [], ...NOTHING_LOST },
    initial: 'steady',
    on: {
      signal: [
        { guard: 'known', actions: ['strengthen', 'settle'], target: '.steady' },
        { guard: 'newWithRoom', actions: ['allocate', 'settle'], target: '.steady' },
        { guard: 'new', actions: ['recycle', 'allocate'], target: '.recycled' },
      ],
      halve: { actions: ['halve', 'settle'], target: '.steady' },
      exit: { actions: ['detach', 'settle'], target: '.steady' },
    },
    states: { steady: {}, recycled: {} },
  });
}
