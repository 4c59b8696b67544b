import type { Scenario } from '../../scenarios/format/scenario.js';

export type Path = readonly (string | number)[];

/** One simpler scenario, built only when its turn comes. It need not be valid. */
export type Edit = () => Scenario;

/** A value somewhere inside a scenario. */
export interface Site<Value = unknown> {
  readonly path: Path;
  /** The last part of the path. */
  readonly key: string | number;
  readonly value: Value;
}

/** What says where a scenario came from and where it runs, rather than what happens in it. */
const KEPT = new Set(['version', 'scheduler', 'violates']);

/** Every value in the scenario, containers before their contents. */
export function sitesOf(scenario: Scenario): Site[] {
  const sites: Site[] = [];
  const visit = (container: object, base: Path): void => {
    for (const [key, value] of Array.isArray(container) ? container.entries() : Object.entries(container)) {
      if (value === undefined || (base.length === 0 && KEPT.has(String(key)))) continue;
      const path = [...base, key];
      sites.push({ path, key, value });
      if (typeof value === 'object' && value !== null) visit(value, path);
    }
  };
  visit(scenario, []);
  return sites;
}

/** A copy with `value` at `path`, sharing all the rest. Undefined deletes the field. */
export function replaced<Tree>(tree: Tree, [key, ...below]: Path, value: unknown): Tree {
  if (key === undefined) return value as Tree;
  const child = replaced((tree as Record<string | number, unknown>)[key], below, value);
  if (Array.isArray(tree)) return tree.with(Number(key), child) as Tree;
  if (child !== undefined) return { ...tree, [key]: child };
  return Object.fromEntries(Object.entries(tree as object).filter(([name]) => name !== key)) as Tree;
}

/** Where each chunk of `size` items begins, last first: the end of a list is the likeliest to be idle. */
export function chunkStarts(length: number, size: number): number[] {
  // A list this short is dealt with whole by a smaller size.
  if (length <= size / 2) return [];
  return Array.from({ length: Math.ceil(length / size) }, (_, chunk) => chunk * size).reverse();
}

/** Powers of two, from the first that covers `length` down to 1. */
export function chunkSizes(length: number): number[] {
  const sizes = [1];
  while (sizes[0]! < length) sizes.unshift(sizes[0]! * 2);
  return sizes;
}
