import type { AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate';
import type { Notes } from '../notes.js';
import { childrenOf, type Chart } from './chart.js';
import { eagerNodes } from './eventless.js';
import { INACTIVE, type StateName } from './state-names.js';

/** Whether xstate's own answer may differ from what the names mean: it never matches `{}` against a leaf. */
function hasEmptyPart(value: StateValue | undefined): boolean {
  if (typeof value !== 'object') return value === undefined;
  let isEmpty = true;
  for (const key in value) {
    if (hasEmptyPart(value[key])) return true;
    isEmpty = false;
  }
  return isEmpty;
}

/** Whether the active children are as a statechart requires: one, or all of them in the order written. */
function isRegular(node: AnyStateNode, active: readonly AnyStateNode[]): boolean {
  const inner = active.filter(({ parent }) => parent === node);
  if (node.type === 'compound') return inner.length === 1;
  return (!node.parent || active.includes(node.parent)) && childrenOf(node).every((child, at) => inner[at] === child);
}

/** A set of active state nodes, in the forms that are quick to ask. */
export class Configuration {
  /** For each node: {@link INACTIVE}, or the number of its active child if it is compound. */
  readonly active: number[];
  /** The numbers of its {@link eagerNodes}. */
  readonly eager: number[];
  readonly isRegular: boolean;
  /** What each `stateIn` guard gives, once asked. */
  readonly answers: (boolean | undefined)[] = [];
  readonly matches: (value: StateValue) => boolean;
  readonly hasTag: (tag: string) => boolean;

  constructor(chart: Chart, root: StateName, snapshot: AnyMachineSnapshot, notes: Notes) {
    const nodes: AnyStateNode[] = snapshot._nodes;
    const active = (this.active = chart.nodes.map(() => INACTIVE));
    for (const node of nodes)
      active[chart.indexOf(node)] = chart.indexOf(nodes.find(({ parent }) => parent === node) ?? node);
    this.eager = eagerNodes(nodes).map((node) => chart.indexOf(node));
    this.isRegular = nodes.every((node) => isRegular(node, nodes));

    // xstate parses the argument on every call, so it is asked only where its reading is unusual.
    const isPlain = this.isRegular && !chart.hasDottedKeys;
    this.matches = (value) => {
      const isMatch = root.matches(value, active);
      return isPlain && !(isMatch && hasEmptyPart(value)) ? isMatch : snapshot.matches(value);
    };
    this.hasTag = (tag) => {
      if (!chart.tags.has(tag)) notes.warnings.add(`hasTag() names "${tag}", which no state has`);
      return snapshot.tags.has(tag);
    };
  }
}
