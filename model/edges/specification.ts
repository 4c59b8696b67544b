import { upTo } from '../lists.js';
import type { Questions, Specification } from '../specification.js';
import { edgesMachine, indexOfEdge, slotsInUse } from './machine.js';
import type { EdgesBounds, EdgesContext, EdgesEvent } from './machine.js';

export type EdgesSpecification = Specification<EdgesContext, EdgesEvent>;

const HUB = 0;

function invariants(slots: number): Questions<EdgesContext> {
  return {
    'no array overflows': ({ context: { edges } }) =>
      edges.every(({ from, to }) => slotsInUse(edges, 'from', from) <= slots && slotsInUse(edges, 'to', to) <= slots),
    'two processes share at most one edge each way': ({ context: { edges } }) =>
      edges.every((edge, index) => edge.from !== edge.to && indexOfEdge(edges, edge) === index),
    'an edge of weight 0 is freed': ({ context }) => context.edges.every(({ weight }) => weight > 0),
    'only a full array recycles': ({ context: { edges, lostOutWeight, lostInWeight } }) => {
      const newest = edges.at(-1);
      if (!newest) return lostOutWeight + lostInWeight === 0;
      return (
        (lostOutWeight === 0 || slotsInUse(edges, 'from', newest.from) === slots) &&
        (lostInWeight === 0 || slotsInUse(edges, 'to', newest.to) === slots)
      );
    },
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

/** One hub, such as X, that wakes more peers than its incoming array holds. Peers may exit. */
export function edgesAtHub(bounds: HubBounds): EdgesSpecification {
  const peers = upTo(bounds.peers).map((index) => index + 1);
  return {
    machine: edgesMachine(bounds),
    events: [
      ...peers.map((from): EdgesEvent => ({ type: 'signal', from, to: HUB })),
      { type: 'halve' },
      ...peers.map((process): EdgesEvent => ({ type: 'exit', process })),
    ],
    always: invariants(bounds.slots),
    sometimes: {
      'a newcomer displaces an edge of the greatest weight': ({ context }) => context.lostInWeight === bounds.maxWeight,
    },
    ...(bounds.symmetric === false ? {} : { symmetry: peersByAge }),
  };
}

/** Every process may wake every other, so that both arrays of an edge can be full at once. */
export function edgesInMesh(bounds: Required<EdgesBounds> & { readonly processes: number }): EdgesSpecification {
  const processes = upTo(bounds.processes);
  const signals = processes.flatMap((from) =>
    processes.filter((to) => to !== from).map((to): EdgesEvent => ({ type: 'signal', from, to })),
  );
  return {
    machine: edgesMachine(bounds),
    events: [...signals, { type: 'halve' }, ...processes.map((process): EdgesEvent => ({ type: 'exit', process }))],
    always: invariants(bounds.slots),
    sometimes: {
      'one new edge displaces two': ({ context }) => context.lostOutWeight > 0 && context.lostInWeight > 0,
    },
  };
}
