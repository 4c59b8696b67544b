import type { AnyMachineSnapshot, AnyStateNode, AnyTransitionDefinition, UnknownAction } from 'xstate';

/** What taking a transition comes to, when that is known without looking at the context. */
export interface Plan {
  readonly actions: readonly UnknownAction[];
  /** The top-level state entered, if any. */
  readonly target?: AnyStateNode;
}

function isPlain(node: AnyStateNode): boolean {
  return !node.always && node.invoke.length === 0;
}

function isPlainTopLevel(node: AnyStateNode): boolean {
  return node.type === 'atomic' && node.parent === node.machine.root && isPlain(node);
}

/** The active nodes, innermost first, if they are just the root and at most one plain state under it. */
export function flatNodes(snapshot: AnyMachineSnapshot): AnyStateNode[] | undefined {
  const root: AnyStateNode = snapshot.machine.root;
  if (!isPlain(root) || root.type === 'parallel') return undefined;
  const inner = snapshot._nodes.filter((node) => node !== root);
  return inner.every(isPlainTopLevel) ? [...inner, root] : undefined;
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

/** Undefined if the transition leaves the flat part of the machine. `active` is the innermost active node. */
export function planOf(transition: AnyTransitionDefinition, active: AnyStateNode): Plan | undefined {
  const { source, reenter, actions } = transition;
  const [target, ...otherTargets] = transition.target ?? [];
  if (!target) return { actions };
  if (otherTargets.length > 0 || !isPlainTopLevel(target) || (reenter && !source.parent)) return undefined;
  if (target === source && !reenter) return { actions };
  return { actions: [...active.exit, ...actions, ...target.entry], target };
}
