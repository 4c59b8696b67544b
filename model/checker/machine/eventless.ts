import {
  and,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateNode,
  type AnyTransitionDefinition,
} from 'xstate';
import { StartOver } from '../care.js';
import { lineage } from './chart.js';

interface Checkable {
  check(snapshot: AnyMachineSnapshot, args: object, guard: Checkable): boolean;
}

/** Asks xstate for the value of a guard of any kind. */
export function evaluateGuard(guard: unknown, snapshot: AnyMachineSnapshot, event: AnyEventObject): boolean {
  const wrapper = and([guard as () => boolean]) as unknown as Checkable;
  return wrapper.check(snapshot, { context: snapshot.context, event }, wrapper);
}

/** For each active leaf, the nearest node at or above it that has `always`, in the order that xstate tries them. */
export function eagerNodes(active: readonly AnyStateNode[]): AnyStateNode[] {
  const leaves = active.filter(({ type }) => type === 'atomic' || type === 'final');
  return [...new Set(leaves.flatMap((leaf) => lineage(leaf).find((node) => node.always) ?? []))];
}

export function eventlessCandidates(node: AnyStateNode): AnyTransitionDefinition[] {
  return lineage(node).flatMap(({ always }) => always ?? []);
}

/** Whether `transition` may exit the state of `other`, which lies in another region. */
function mayPreempt(transition: AnyTransitionDefinition, other: AnyTransitionDefinition): boolean {
  const { source, target, reenter } = transition;
  const around = lineage(other.source);
  const region = lineage(source).findLast((node) => !around.includes(node));
  if (!target || !other.target || !region || lineage(source).includes(other.source)) return false;
  return (reenter && source === region) || target.some((node) => !lineage(node.parent).includes(region));
}

/**
 * xstate tries eventless transitions in the order in which their states were entered. Telling states apart by that
 * order multiplies them, so it is done only once transitions that are enabled together might show it.
 */
export function requireAnyOrder(enabled: readonly AnyTransitionDefinition[]): void {
  const actingCount = enabled.filter(({ actions }) => actions.length > 0).length;
  if (actingCount > 1 || enabled.some((one) => enabled.some((other) => mayPreempt(one, other)))) {
    throw new StartOver({ keepsEntryOrder: true });
  }
}

/** The eventless transitions that compete in a snapshot: none, unless several regions have some. */
export function competingTransitions(snapshot: AnyMachineSnapshot, event: AnyEventObject): AnyTransitionDefinition[] {
  const eager = snapshot.status === 'active' ? eagerNodes(snapshot._nodes) : [];
  if (eager.length < 2) return [];
  const isEnabled = ({ guard }: AnyTransitionDefinition): boolean => !guard || evaluateGuard(guard, snapshot, event);
  return [...new Set(eager.flatMap((node) => eventlessCandidates(node).find(isEnabled) ?? []))];
}
