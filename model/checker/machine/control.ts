import type { AnyEventObject, AnyMachineSnapshot, AnyStateNode, MachineContext, StateValue } from 'xstate';
import { fingerprint } from '../packing/fingerprint.js';
import type { FanOut } from './fan-out.js';

/** Returns the next context and leaves the next control in the {@link Cursor}; undefined if the event is not taken. */
export type Step = (context: MachineContext, event: AnyEventObject) => MachineContext | undefined;

/** Carries a step's second result, which saves an allocation for each transition. */
export interface Cursor {
  control: number;
}

export interface Move {
  readonly event: AnyEventObject;
  readonly eventIndex: number;
  readonly step: Step;
}

/** All of a snapshot but its context: the active states, their history, the status and the output. */
export class Control {
  /** The events that might be taken here. Filled in when first needed. */
  moves: readonly Move[] | undefined;
  fanOut: FanOut | undefined;
  private readonly answers = new Map<string, boolean>();

  constructor(
    readonly id: number,
    readonly template: AnyMachineSnapshot,
    /** Whether the context has just the keys that it began with. Knowing it here saves a test in every step. */
    readonly hasInitialKeys: boolean,
  ) {}

  /** xstate parses the argument of `matches` on every call, and predicates call it in every state. */
  private readonly matches = (value: StateValue): boolean => {
    if (typeof value !== 'string') return this.template.matches(value);
    let answer = this.answers.get(value);
    if (answer === undefined) this.answers.set(value, (answer = this.template.matches(value)));
    return answer;
  };

  /* oxlint-disable typescript/unbound-method -- the methods are copied to an object of their own kind */
  /** Spelt out: a spread is slower, and gives the copies many hidden classes, which slows every predicate. */
  snapshot(context: MachineContext): AnyMachineSnapshot {
    const { template } = this;
    return {
      status: template.status,
      output: template.output,
      error: template.error,
      machine: template.machine,
      context,
      _nodes: template._nodes,
      value: template.value,
      tags: template.tags,
      children: template.children,
      historyValue: template.historyValue,
      matches: this.matches,
      hasTag: template.hasTag,
      can: template.can,
      getMeta: template.getMeta,
      toJSON: template.toJSON,
    } as AnyMachineSnapshot;
  }
}

function actsEventlessly(node: AnyStateNode | undefined): boolean {
  if (!node) return false;
  return (node.always ?? []).some(({ actions }) => actions.length > 0) || actsEventlessly(node.parent);
}

/** Two snapshots with the same key and the same context behave alike. */
export function controlKey(snapshot: AnyMachineSnapshot): string {
  const history = Object.entries<AnyStateNode[]>(snapshot.historyValue)
    .map(([id, nodes]) => JSON.stringify([id, nodes.map((node) => node.id).sort()]))
    .sort();
  // xstate runs the eventless actions of parallel regions in the order in which their states were entered.
  const actingOrder = snapshot._nodes
    .filter((node) => node.type !== 'compound' && node.type !== 'parallel' && actsEventlessly(node))
    .map((node) => node.order);
  return JSON.stringify([snapshot.value, snapshot.status, history, actingOrder, fingerprint(snapshot.output)]);
}
