import type { AnyEventObject, AnyMachineSnapshot, AnyStateNode, MachineContext, StateValue } from 'xstate';
import { fingerprint } from '../packing/fingerprint.js';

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
  readonly template: AnyMachineSnapshot;

  constructor(
    readonly id: number,
    snapshot: AnyMachineSnapshot,
  ) {
    // xstate parses the argument of `matches` on every call, and predicates call it in every state.
    const answers = new Map<string, boolean>();
    const matches = (value: StateValue): boolean => {
      if (typeof value !== 'string') return snapshot.matches(value);
      if (!answers.has(value)) answers.set(value, snapshot.matches(value));
      return answers.get(value)!;
    };
    this.template = { ...snapshot, matches };
  }

  snapshot(context: MachineContext): AnyMachineSnapshot {
    const snapshot = { ...this.template };
    snapshot.context = context;
    return snapshot;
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
