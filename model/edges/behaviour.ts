// The rules of §8.2. They take only types from the machine, so that a bug in its helpers cannot hide.
import type { Behaviour } from '../behaviour.js';
import type { StepRules } from '../specification.js';
import type { Edge, EdgesBounds, EdgesContext, EdgesEvent } from './machine.js';

type Ends = Pick<Edge, 'from' | 'to'>;

const joins = (edge: Ends, { from, to }: Ends): boolean => edge.from === from && edge.to === to;

/** The same edges with the same weights, in the same order of age. */
function areSame(edges: readonly Edge[], others: readonly Edge[]): boolean {
  return (
    edges.length === others.length &&
    edges.every((edge, age) => joins(edge, others[age]!) && edge.weight === others[age]!.weight)
  );
}

function isForNewEdge({ edges }: EdgesContext, event: EdgesEvent): event is EdgesEvent & Ends {
  return event.type === 'signal' && !edges.some((edge) => joins(edge, event));
}

function rulesOf(slots: number): StepRules<EdgesContext, EdgesEvent> {
  const givenUpBy = (array: readonly Edge[]): Edge | undefined =>
    array.length < slots ? undefined : array.find((edge) => array.every(({ weight }) => weight >= edge.weight));
  const givenUpFor = ({ edges }: EdgesContext, ends: Ends): (Edge | undefined)[] => [
    givenUpBy(edges.filter(({ from }) => from === ends.from)),
    givenUpBy(edges.filter(({ to }) => to === ends.to)),
  ];
  return {
    'a signal adds 1 to its edge, and does not make it younger': ({ context: was }, event, { context: now }) => {
      if (event.type !== 'signal' || !was.edges.some((edge) => joins(edge, event))) return true;
      const due = was.edges.map((edge) => (joins(edge, event) ? { ...edge, weight: edge.weight + 1 } : edge));
      return areSame(now.edges, due);
    },
    'a signal without an edge gets one, of weight 1': ({ context: was }, event, { context: now }) =>
      !isForNewEdge(was, event) || areSame(now.edges.slice(-1), [{ from: event.from, to: event.to, weight: 1 }]),
    'for that, each full array gives up its lightest edge, the oldest among equals': (before, event, after) => {
      if (!isForNewEdge(before.context, event)) return true;
      const lost = givenUpFor(before.context, event);
      const kept = before.context.edges.filter((edge) => !lost.includes(edge));
      return areSame(after.context.edges.slice(0, -1), kept);
    },
    'a new edge is made within the step of its signal': (_, __, { value }) => value === 'steady',
    'a recycled weight is on record for one step': ({ context: was }, event, { context: now }) => {
      const [outgoing, incoming] = isForNewEdge(was, event) ? givenUpFor(was, event) : [];
      return now.lostOutWeight === (outgoing?.weight ?? 0) && now.lostInWeight === (incoming?.weight ?? 0);
    },
    'decay halves every weight, and frees the edges that reach 0': ({ context: was }, { type }, { context: now }) => {
      if (type !== 'halve') return true;
      const due = was.edges.filter(({ weight }) => weight > 1).map((edge) => ({ ...edge, weight: edge.weight >> 1 }));
      return areSame(now.edges, due);
    },
    'a process that exits takes its edges with it, and no others': ({ context: was }, event, { context: now }) => {
      if (event.type !== 'exit') return true;
      const kept = was.edges.filter(({ from, to }) => from !== event.process && to !== event.process);
      return areSame(now.edges, kept);
    },
  };
}

export function edgesBehaviour({ slots, maxWeight }: Required<EdgesBounds>): Behaviour<EdgesContext, EdgesEvent> {
  return {
    start: { value: 'steady', context: { edges: [], lostOutWeight: 0, lostInWeight: 0 } },
    // §8.2.2: a process's own threads make no edge.
    canHappen: ({ context: { edges } }, event) =>
      event.type !== 'signal' ||
      (event.from !== event.to && !edges.some((edge) => joins(edge, event) && edge.weight >= maxWeight)),
    steps: rulesOf(slots),
  };
}
