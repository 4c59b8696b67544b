import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';

export function allNodes(node: AnyStateNode): AnyStateNode[] {
  return [node, ...Object.values(node.states).flatMap(allNodes)];
}

/** The children that can be active. */
export function childrenOf(node: AnyStateNode): AnyStateNode[] {
  return Object.values<AnyStateNode>(node.states).filter(({ type }) => type !== 'history');
}

/** The node, then its ancestors. */
export function lineage(node: AnyStateNode | undefined): AnyStateNode[] {
  return node ? [node, ...lineage(node.parent)] : [];
}

/** False for a transition with neither target nor action, which is xstate's way to forbid an event. */
export function hasEffect(transition: AnyTransitionDefinition): boolean {
  return transition.target !== undefined || transition.actions.length > 0;
}

function matchesWildcard(descriptor: string, type: string): boolean {
  if (descriptor === '*') return true;
  if (!descriptor.endsWith('.*')) return false;
  const prefix = descriptor.slice(0, -'.*'.length);
  return !prefix.split('.').includes('*') && `${type}.`.startsWith(`${prefix}.`);
}

/** A node's transitions for an event, in the order that xstate tries them: exact, then the longest wildcard. */
export function candidates(node: AnyStateNode, type: string): AnyTransitionDefinition[] {
  const wildcards = [...node.transitions.keys()]
    .filter((descriptor) => descriptor !== type && matchesWildcard(descriptor, type))
    .sort((a, b) => b.length - a.length);
  return [type, ...wildcards].flatMap((descriptor) => node.transitions.get(descriptor) ?? []);
}

/** A machine's state nodes and transitions, numbered in the order written. */
export class Chart {
  readonly nodes: readonly AnyStateNode[];
  readonly transitions: readonly AnyTransitionDefinition[];
  readonly tags: ReadonlySet<string>;
  readonly hasDottedKeys: boolean;
  private readonly indices = new Map<object, number>();

  constructor(readonly machine: AnyStateMachine) {
    this.nodes = allNodes(machine.root);
    this.transitions = this.nodes.flatMap((node) => [...node.transitions.values(), node.always ?? []].flat());
    this.tags = new Set(this.nodes.flatMap(({ tags }) => tags));
    this.hasDottedKeys = this.nodes.some(({ key, parent }) => parent && /[.\\]/.test(key));
    for (const parts of [this.nodes, this.transitions]) parts.forEach((part, index) => this.indices.set(part, index));
  }

  indexOf(part: AnyStateNode | AnyTransitionDefinition): number {
    return this.indices.get(part)!;
  }

  /** Whether some state names the actor's failure in its `on`, which unlike an `onError` may be about any state's actor. */
  namesFailureOf(id: string): boolean {
    return this.nodes.some(({ config }) => config.on?.[`xstate.error.actor.${id}`] !== undefined);
  }

  handles(type: string): boolean {
    return this.nodes.some((node) => candidates(node, type).length > 0);
  }
}
