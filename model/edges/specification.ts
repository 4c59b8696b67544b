import { heldTo } from '../behaviour.js';
import { upTo } from '../lists.js';
import type { Questions, Specification } from '../specification.js';
import { edgesBehaviour } from './behaviour.js';
import { edgesMachine } from './machine.js';
import type { Edge, EdgesBounds, EdgesContext, EdgesEvent } from './machine.js';

export type EdgesSpecification = Specification<EdgesContext, EdgesEvent>;

const HUB = 0;

function countOf(edges: readonly Edge[], isCounted: (edge: Edge) => boolean): number {
  let count = 0;
  for (const edge of edges) if (isCounted(edge)) count++;
  return count;
}

const outgoingBeside = (edges: readonly Edge[], edge?: Edge): number =>
  countOf(edges, ({ from }) => from === edge?.from);
const incomingBeside = (edges: readonly Edge[], edge?: Edge): number => countOf(edges, ({ to }) => to === edge?.to);

function invariants(slots: number): Questions<EdgesContext> {
  return {
    'no array overflows': ({ context: { edges } }) =>
      edges.every((edge) => outgoingBeside(edges, edge) <= slots && incomingBeside(edges, edge) <= slots),
    'two processes share at most one edge each way': ({ context: { edges } }) =>
      edges.every(
        (edge) => edge.from !== edge.to && edges.find(({ from, to }) => from === edge.from && to === edge.to) === edge,
      ),
    'an edge of weight 0 is freed': ({ context }) => context.edges.every(({ weight }) => weight > 0),
    'only a full array recycles': ({ context: { edges, lostOutWeight, lostInWeight } }) =>
      (lostOutWeight === 0 || outgoingBeside(edges, edges.at(-1)) === slots) &&
      (lostInWeight === 0 || incomingBeside(edges, edges.at(-1)) === slots),
    'no lighter edge outlives a recycled one': ({ context: { edges, lostOutWeight, lostInWeight } }) => {
      const newest = edges.at(-1);
      return edges.every(
        (edge) =>
          edge === newest ||
          ((edge.from !== newest?.from || edge.weight >= lostOutWeight) &&
            (edge.to !== newest?.to || edge.weight >= lostInWeight)),
      );
    },
  };
}

/** Renames the peers 1, 2, … in the order of their edges' age. */
function peersByAge(context: EdgesContext): EdgesContext {
  if (context.edges.every(({ from }, index) => from === index + 1)) return context;
  return { ...context, edges: context.edges.map(({ to, weight }, index) => ({ from: index + 1, to, weight })) };
}

export interface HubBounds extends Required<EdgesBounds> {
  readonly peers: number;
  /** Whether to treat states that differ only in the peers' names as one. Default: true. */
  readonly symmetric?: boolean;
}

/** Each signal is `[from, to]`. */
function edgesEvents(signals: readonly (readonly [number, number])[], mortal: readonly number[]): EdgesEvent[] {
  return [
    ...signals.map(([from, to]): EdgesEvent => ({ type: 'signal', from, to })),
    { type: 'halve' },
    ...mortal.map((process): EdgesEvent => ({ type: 'exit', process })),
  ];
}

/** The invariants alone, at one hub, such as X, that wakes more peers than its incoming array holds. Peers may exit. */
export function edgesAtHub(bounds: HubBounds): EdgesSpecification {
  const peers = upTo(bounds.peers).map((index) => index + 1);
  return {
    machine: edgesMachine(bounds),
    events: edgesEvents(
      peers.map((peer) => [peer, HUB]),
      peers,
    ),
    always: invariants(bounds.slots),
    sometimes: {
      'a newcomer displaces an edge of the greatest weight': ({ context }) => context.lostInWeight === bounds.maxWeight,
    },
    ...(bounds.symmetric === false ? {} : { symmetry: peersByAge }),
  };
}

/** The same hub, held to the rules as well. */
export function rulesAtHub(bounds: HubBounds): EdgesSpecification {
  return heldTo(edgesBehaviour(bounds), edgesAtHub(bounds));
}

function edgesAmong(bounds: Required<EdgesBounds>, events: readonly EdgesEvent[]): EdgesSpecification {
  return heldTo(edgesBehaviour(bounds), {
    machine: edgesMachine(bounds),
    events,
    always: invariants(bounds.slots),
    sometimes: {
      'one new edge displaces two': ({ context }) => context.lostOutWeight > 0 && context.lostInWeight > 0,
    },
  });
}

/** Every process may wake every other, and itself, so that both arrays of an edge can be full at once. */
export function edgesInMesh(bounds: Required<EdgesBounds> & { readonly processes: number }): EdgesSpecification {
  const processes = upTo(bounds.processes);
  const signals = processes.flatMap((from) => processes.map((to) => [from, to] as const));
  return edgesAmong(bounds, edgesEvents(signals, processes));
}

/** A client's outgoing array and a server's incoming one both overflow, each with a choice of what to give up. */
export function edgesBetweenHubs(bounds: Required<EdgesBounds>): EdgesSpecification {
  const [client, server] = [0, 1];
  const peers = upTo(bounds.slots).map((index) => index + 2);
  const signals = peers.flatMap((peer) => [[client, peer] as const, [peer, server] as const]);
  return edgesAmong(bounds, edgesEvents([[client, server], ...signals], [client, server, ...peers]));
}
