import type { Budget } from '../budget.js';
import { INSIDE, START } from '../questions.js';
import { Region, type Hop } from './region.js';

/** A run on which `to` never comes: from `start` along `stem`, then round `loop` for ever, or stuck if it is empty. */
export interface Lasso {
  readonly start: number;
  readonly stem: readonly Hop[];
  readonly loop: readonly Hop[];
}

/** One entry of the fairness. */
export interface Constraint {
  /** A 1 for each event that it covers. */
  readonly members: Uint8Array;
  readonly isStrong: boolean;
}

/** The first edge of `state` that stays in its component and whose event is a member, if members are given. */
function innerEdge(region: Region, state: number, members?: Uint8Array): number | undefined {
  const { firstEdge, targets, events } = region.graph;
  for (let edge = firstEdge[state]!; edge < firstEdge[state + 1]!; edge++) {
    if (members && members[events[edge]!] === 0) continue;
    if (region.contains(targets[edge]!) && region.component[targets[edge]!] === region.component[state]) return edge;
  }
  return undefined;
}

function isDisabled({ graph }: Region, state: number, members: Uint8Array): boolean {
  for (let edge = graph.firstEdge[state]!; edge < graph.firstEdge[state + 1]!; edge++) {
    if (members[graph.events[edge]!] === 1) return false;
  }
  return true;
}

/** A loop is weakly fair to a constraint if it takes one of its events, or passes a state that enables none. */
function canSatisfy(region: Region, state: number, members: Uint8Array): boolean {
  return isDisabled(region, state, members) || innerEdge(region, state, members) !== undefined;
}

/**
 * The states of a component in which a fair run might stay for ever. One loop can visit them all, so a constraint may
 * be satisfied anywhere among them. A strong one that no inner edge takes rules out the states that enable it.
 */
function fairPart(region: Region, fairness: readonly Constraint[], states: Int32Array): Int32Array | undefined {
  let part = states;
  for (const { members, isStrong } of fairness) {
    if (!states.some((state) => canSatisfy(region, state, members))) return undefined;
    if (isStrong && states.every((state) => innerEdge(region, state, members) === undefined)) {
      part = part.filter((state) => isDisabled(region, state, members));
    }
  }
  return part;
}

/** Marks in `traps` the states in which a fair run might stay. True if that is sure, since none had to be ruled out. */
function markTraps(region: Region, fairness: readonly Constraint[], due: Uint8Array, traps: Uint8Array): boolean {
  let isSure = true;
  region.forEachComponent((states, first, end) => {
    for (let at = first; at < end; at++) if (isDisabled(region, states[at]!, due)) traps[states[at]!] = INSIDE | START;
    if (innerEdge(region, states[first]!) === undefined) return;
    const part = fairPart(region, fairness, states.subarray(first, end));
    if (part && part.length < end - first) isSure = false;
    for (const state of part ?? []) traps[state] = INSIDE | START;
  });
  return isSure;
}

function fairLoop(region: Region, fairness: readonly Constraint[], entry: number): Hop[] {
  let loop: Hop[] = [];
  const here = (): number => region.endOf(entry, loop);
  for (const { members, isStrong } of fairness) {
    const enables = (name: number, state: number): boolean =>
      name === region.component[entry] && !isDisabled(region, state, members);
    const mustBeTaken = isStrong && region.component.some(enables);
    const isExcused = (state: number): boolean => !mustBeTaken && isDisabled(region, state, members);
    if (loop.some(({ from, edge }) => members[region.graph.events[edge]!] === 1 || isExcused(from))) continue;
    const satisfies = (state: number): boolean => isExcused(state) || innerEdge(region, state, members) !== undefined;
    loop = loop.concat(region.walkInComponent(here(), satisfies));
    if (!isExcused(here())) loop.push({ from: here(), edge: innerEdge(region, here(), members)! });
  }
  if (loop.length > 0) return loop.concat(region.walkInComponent(here(), (state) => state === entry));

  const { firstEdge, targets } = region.graph;
  const edgeHome = (state: number): number => targets.subarray(firstEdge[state], firstEdge[state + 1]).indexOf(entry);
  loop = region.walkInComponent(entry, (state) => edgeHome(state) >= 0);
  return [...loop, { from: here(), edge: firstEdge[here()]! + edgeHome(here()) }];
}

/** A fair run that begins at a start and never leaves the region, if there is one. It may stop where no event is `due`. */
export function findLasso(
  region: Region,
  fairness: readonly Constraint[],
  due: Uint8Array,
  budget: Budget,
): Lasso | undefined {
  const { graph } = region;
  let core = region;
  let traps = budget.allocate(Uint8Array, graph.stateCount);
  // What is left of a component may fall apart. Each round disposes of a strong constraint, so there are few.
  while (!markTraps(core, fairness, due, traps)) {
    if (core !== region) core.release();
    core = new Region(graph, traps, budget);
    budget.release(traps);
    traps = budget.allocate(Uint8Array, graph.stateCount);
  }
  let lasso: Lasso | undefined;
  if (traps.includes(INSIDE | START)) {
    const { start, hops: stem } = region.walkFromStart((state) => traps[state] !== 0);
    const entry = region.endOf(start, stem);
    lasso = { start, stem, loop: isDisabled(region, entry, due) ? [] : fairLoop(core, fairness, entry) };
  }
  if (core !== region) core.release();
  budget.release(traps);
  return lasso;
}
