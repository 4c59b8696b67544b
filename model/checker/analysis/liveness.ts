import type { Budget } from '../budget.js';
import type { Hop, Region } from './region.js';

/** A run on which `to` never comes: from `start` along `stem`, then round `loop` for ever, or stuck if it is empty. */
export interface Lasso {
  readonly start: number;
  readonly stem: readonly Hop[];
  readonly loop: readonly Hop[];
}

/** A run can stay in the component for ever, fairly. */
const TRAP = 2;
const LEADS_TO_TRAP = 1;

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

function isDeadEnd({ graph }: Region, state: number): boolean {
  return graph.firstEdge[state] === graph.firstEdge[state + 1];
}

/** A loop is weakly fair to a constraint if it takes one of its events, or passes a state that enables none. */
function canSatisfy(region: Region, state: number, members: Uint8Array): boolean {
  return isDisabled(region, state, members) || innerEdge(region, state, members) !== undefined;
}

/** One loop can visit all of a component, so each constraint may be satisfied anywhere in it. */
function isTrap(
  region: Region,
  fairness: readonly Uint8Array[],
  states: Int32Array,
  first: number,
  end: number,
): boolean {
  if (innerEdge(region, states[first]!) === undefined) return isDeadEnd(region, states[first]!);
  return fairness.every((members) => {
    for (let index = first; index < end; index++) if (canSatisfy(region, states[index]!, members)) return true;
    return false;
  });
}

function fairLoop(region: Region, fairness: readonly Uint8Array[], entry: number): Hop[] {
  let loop: Hop[] = [];
  const here = (): number => region.endOf(entry, loop);
  for (const members of fairness) {
    const satisfies = ({ from, edge }: Hop): boolean =>
      members[region.graph.events[edge]!] === 1 || isDisabled(region, from, members);
    if (loop.some(satisfies)) continue;
    loop = loop.concat(region.walkInComponent(here(), (state) => canSatisfy(region, state, members)));
    if (!isDisabled(region, here(), members)) loop.push({ from: here(), edge: innerEdge(region, here(), members)! });
  }
  if (loop.length > 0) return loop.concat(region.walkInComponent(here(), (state) => state === entry));

  const { firstEdge, targets } = region.graph;
  const edgeHome = (state: number): number => targets.subarray(firstEdge[state], firstEdge[state + 1]).indexOf(entry);
  loop = region.walkInComponent(entry, (state) => edgeHome(state) >= 0);
  return [...loop, { from: here(), edge: firstEdge[here()]! + edgeHome(here()) }];
}

/** A fair run that begins at a start and never leaves the region, if there is one. */
export function findLasso(region: Region, fairness: readonly Uint8Array[], budget: Budget): Lasso | undefined {
  const { firstEdge, targets, stateCount } = region.graph;
  const fate = budget.allocate(Uint8Array, stateCount);
  const fateOf = (state: number): number => (region.contains(state) ? fate[region.component[state]!]! : 0);

  region.forEachComponent((states, first, end) => {
    const name = states[first]!;
    if (isTrap(region, fairness, states, first, end)) fate[name] = TRAP;
    for (let index = first; index < end && fate[name] === 0; index++) {
      const state = states[index]!;
      for (let edge = firstEdge[state]!; edge < firstEdge[state + 1]!; edge++) {
        if (fateOf(targets[edge]!) !== 0) fate[name] = LEADS_TO_TRAP;
      }
    }
  });
  budget.release(fate);

  for (let start = 0; start < stateCount; start++) {
    if (!region.isStart(start) || fateOf(start) === 0) continue;
    const stem = region.walk(
      start,
      (state) => fateOf(state) === TRAP,
      (state) => fateOf(state) !== 0,
    );
    const entry = region.endOf(start, stem);
    return { start, stem, loop: isDeadEnd(region, entry) ? [] : fairLoop(region, fairness, entry) };
  }
  return undefined;
}
