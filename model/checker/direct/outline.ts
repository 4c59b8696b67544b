import {
  createEmptyActor,
  createMachine,
  raise,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type AnyStateNode,
  type AnyTransitionDefinition,
  type UnknownAction,
} from 'xstate';
import { allNodes, type Chart } from '../machine/chart.js';

/** One microstep, with its actions listed rather than run. */
export interface Microstep {
  readonly actions: readonly UnknownAction[];
  readonly snapshot: AnyMachineSnapshot;
  /** The transitions that lost no conflict. */
  readonly winners: readonly AnyTransitionDefinition[];
}

/** Stands where a node does more than run its actions: it starts or stops an actor, or computes an output. */
export const INTERPRETED = 'xstate.interpreted';

export function tagsOf(nodes: readonly AnyStateNode[]): Set<string> {
  const tags = new Set<string>();
  for (const node of nodes) for (const tag of node.tags) tags.add(tag);
  return tags;
}

/** Raises the actions, which puts them in order with the `done` events that xstate raises. */
function listing(actions: readonly UnknownAction[], isInterpreted = false): unknown[] {
  const listed = isInterpreted ? [INTERPRETED] : actions;
  return listed.length > 0 ? [raise({ type: 'actions', listed } as AnyEventObject)] : [];
}

function outlineOf(node: AnyStateNode): object {
  const { id, type, history, entry, exit, invoke, output, config } = node;
  const [first] = node.initial.target;
  return {
    id,
    type,
    history,
    target: config.target,
    entry: listing(entry, invoke.length > 0 || (type === 'final' && output !== undefined)),
    exit: listing(exit, invoke.length > 0),
    initial: first && { target: first.key, actions: listing(node.initial.actions) },
    states: Object.fromEntries(
      Object.entries<AnyStateNode>(node.states).map(([key, child]) => [key, outlineOf(child)]),
    ),
  };
}

/**
 * A machine's states without its code. xstate takes transitions in it to show what they exit, run and enter, so
 * the rules for conflicts, history and final states are never written a second time.
 */
export class Outline {
  private readonly machine: AnyStateMachine;
  private readonly scope: AnyActorScope;
  /** From each of the machine's nodes to the outline's, and back. */
  private readonly twins = new Map<AnyStateNode, AnyStateNode>();

  constructor(chart: Chart) {
    this.machine = createMachine(outlineOf(chart.machine.root));
    for (const [index, twin] of allNodes(this.machine.root).entries()) {
      this.twins.set(twin, chart.nodes[index]!).set(chart.nodes[index]!, twin);
    }
    const self = createEmptyActor();
    this.scope = { self, system: self.system, actionExecutor: () => {} } as unknown as AnyActorScope;
  }

  /** The snapshot is `from` itself if xstate would make no new one. */
  take(from: AnyMachineSnapshot, transitions: readonly AnyTransitionDefinition[]): Microstep {
    const trigger = { type: 'trigger' };
    const selected = transitions.map(({ source, target, reenter, actions }, at) => ({
      source: this.twins.get(source),
      target: target && this.twinsOf(target),
      reenter,
      actions: [raise({ type: 'actions', listed: actions, winner: transitions[at] } as AnyEventObject)],
    })) as unknown as AnyTransitionDefinition[];
    const actions: UnknownAction[] = [];
    const winners: AnyTransitionDefinition[] = [];
    this.machine.getTransitionData = (_, event: AnyEventObject) => {
      if (event === trigger) return selected;
      actions.push(...(event.listed ?? [raise(event)]));
      if (event.winner) winners.push(event.winner);
      return [];
    };
    const before = this.moved(from, this.machine);
    const after = this.machine.transition(before, trigger, this.scope);
    if (after === before) return { actions, winners, snapshot: from };
    const snapshot = this.moved(after, from.machine);
    return { actions, winners, snapshot: { ...snapshot, tags: tagsOf(snapshot._nodes) } };
  }

  private moved(snapshot: AnyMachineSnapshot, machine: AnyStateMachine): AnyMachineSnapshot {
    const history = Object.entries<AnyStateNode[]>(snapshot.historyValue).map(([id, nodes]) => [
      id,
      this.twinsOf(nodes),
    ]);
    return { ...snapshot, machine, _nodes: this.twinsOf(snapshot._nodes), historyValue: Object.fromEntries(history) };
  }

  private twinsOf(nodes: readonly AnyStateNode[]): AnyStateNode[] {
    return nodes.map((node) => this.twins.get(node)!);
  }
}
