import type { AnyStateNode, StateValue } from 'xstate';
import { ModelError } from '../errors.js';
import { childrenOf, type Chart } from './chart.js';

export const INACTIVE = -1;

/** A state node, as the argument of `matches` names it. */
export class StateName {
  private readonly index: number;
  private readonly children = new Map<string, StateName>();
  /** The children, and the dotted paths that have been asked for. */
  private readonly descendants: Map<string, StateName>;

  constructor(
    chart: Chart,
    private readonly node: AnyStateNode,
  ) {
    this.index = chart.indexOf(node);
    for (const child of childrenOf(node)) this.children.set(child.key, new StateName(chart, child));
    this.descendants = new Map(this.children);
  }

  /** Whether all that `value` names under this node is active. Throws if it names a state that there is not. */
  matches(value: StateValue, active: readonly number[]): boolean {
    if (typeof value === 'string')
      return active[(this.descendants.get(value) ?? this.follow(value)).index] !== INACTIVE;
    let isMatch = active[this.index] !== INACTIVE;
    for (const key in value) if (!this.child(key).matches(value[key]!, active)) isMatch = false;
    return isMatch;
  }

  private follow(path: string): StateName {
    const keys = path.split(/(?<!\\)\./).map((key) => key.replaceAll(/\\(.)/g, '$1'));
    const named = keys.reduce<StateName>((parent, key) => parent.child(key), this);
    this.descendants.set(path, named);
    return named;
  }

  private child(key: string): StateName {
    const child = this.children.get(key);
    if (child) return child;
    const known = [...this.children.keys()].join(', ') || 'none';
    throw new ModelError(`matches() names "${key}", which is no state of ${this.node.id}. Its states: ${known}`);
  }
}
