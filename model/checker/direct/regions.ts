import type { AnyMachineSnapshot, AnyStateNode, AnyTransitionDefinition, StateValue, StateValueMap } from 'xstate';
import { allNodes, lineage, type Chart } from '../machine/chart.js';
import { Outline, tagsOf, type Microstep } from './outline.js';

/** A child of a parallel state. */
interface Region {
  readonly path: readonly string[];
  /** The nodes below it. */
  readonly inner: ReadonlySet<AnyStateNode>;
  readonly historyIds: readonly string[];
}

/** The smallest region that a transition neither leaves nor enters again. */
function regionOf({ source, target = [], reenter }: AnyTransitionDefinition): Region | undefined {
  const holds = (node: AnyStateNode): boolean =>
    !(reenter && node === source) && target.every(({ parent }) => lineage(parent).includes(node));
  const region = lineage(source).find((node) => node.parent?.type === 'parallel' && holds(node));
  if (!region) return undefined;
  const inner = allNodes(region).slice(1);
  const historyIds = inner.filter(({ type }) => type === 'history').map(({ id }) => id);
  return { path: region.path, inner: new Set(inner), historyIds };
}

function grafted(value: StateValue, donor: StateValue, [key, ...path]: readonly string[]): StateValue {
  if (key === undefined) return donor;
  const [own, given] = [value, donor] as [StateValueMap, StateValueMap];
  return { ...own, [key]: grafted(own[key]!, given[key]!, path) };
}

/** `snapshot`, but with one region as it is in `donor`. */
function withRegion(snapshot: AnyMachineSnapshot, donor: AnyMachineSnapshot, region: Region): AnyMachineSnapshot {
  const { path, inner, historyIds } = region;
  const nodes = [
    ...snapshot._nodes.filter((node) => !inner.has(node)),
    ...donor._nodes.filter((node) => inner.has(node)),
  ];
  const historyValue = { ...snapshot.historyValue };
  for (const id of historyIds) if (id in donor.historyValue) historyValue[id] = donor.historyValue[id]!;
  return {
    ...snapshot,
    _nodes: nodes,
    value: grafted(snapshot.value, donor.value, path),
    tags: tagsOf(nodes),
    historyValue,
  };
}

/**
 * Asking the outline is slow, and parallel regions multiply the controls to ask about. But transitions that stay in
 * their regions do the same whatever the other regions are in, so one answer serves for all those controls.
 */
export class Regions {
  private readonly outline: Outline;
  private readonly byTransition: Map<AnyTransitionDefinition, Region | undefined>;
  private readonly answers = new Map<string, Microstep & { readonly isChange: boolean }>();

  constructor(
    private readonly chart: Chart,
    keepsEntryOrder: boolean,
  ) {
    this.outline = new Outline(chart);
    this.byTransition = new Map(keepsEntryOrder ? [] : chart.transitions.map((one) => [one, regionOf(one)]));
  }

  take(from: AnyMachineSnapshot, transitions: readonly AnyTransitionDefinition[]): Microstep {
    const regions = transitions.filter(({ target }) => target).map((one) => this.byTransition.get(one));
    if (!regions.every((region) => region !== undefined)) return this.outline.take(from, transitions);

    const key = [this.numbers(transitions), ...regions.map((region) => this.keyOf(from, region))].join(' ');
    const known = this.answers.get(key);
    if (known) {
      const changed = known.isChange ? regions : [];
      return { ...known, snapshot: changed.reduce((sum, region) => withRegion(sum, known.snapshot, region), from) };
    }
    const answer = this.outline.take(from, transitions);
    // Whether a final state completes the parallel state depends on the other regions.
    const isFinal = answer.snapshot._nodes.some(
      (node) => node.type === 'final' && regions.some(({ inner }) => inner.has(node)),
    );
    if (!isFinal) this.answers.set(key, { ...answer, isChange: answer.snapshot !== from });
    return answer;
  }

  private keyOf({ _nodes: nodes, historyValue }: AnyMachineSnapshot, { inner, historyIds }: Region): string {
    const parts = [nodes.filter((node) => inner.has(node)), ...historyIds.map((id) => historyValue[id] ?? [])];
    return parts.map((part) => this.numbers(part)).join(';');
  }

  private numbers(parts: readonly (AnyStateNode | AnyTransitionDefinition)[]): string {
    return parts.map((part) => this.chart.indexOf(part)).join();
  }
}
