import type { AnyEventObject } from 'xstate';
import { StartOver } from '../care.js';
import { ModelError } from '../errors.js';
import type { State, Successor } from '../machine/system.js';
import { fingerprint } from '../packing/fingerprint.js';
import type { StepQuestion } from '../questions.js';
import type { Graph } from '../search/graph.js';
import type { Search } from '../search/search.js';
import type { RunState, Violation } from '../types.js';
import type { Hop } from './region.js';

/**
 * Turns walks among stored states into runs of the machine itself. Under a symmetry the two differ: a stored
 * state stands for all its renamings, and each event has to be found anew for the renaming that the run is in.
 */
export class Replay {
  /** The events taken so far. */
  readonly events: AnyEventObject[] = [];
  /** The state before the first event, and after each. */
  private readonly states: State[];

  /** Runs along a shortest path to the stored state `target`. */
  constructor(
    private readonly search: Search,
    initial: State,
    target: number,
  ) {
    this.states = [initial];
    const path: number[] = [];
    for (let state = target; state !== 0; state = search.store.parents[state]!) path.push(state);
    for (const state of path.reverse()) this.advance(state, () => true);
    const { questions } = search;
    if (questions.describeState(this.state) !== questions.describeState(search.stateAt(target))) this.fail();
  }

  follow(graph: Graph, hops: readonly Hop[]): void {
    const { questions, system } = this.search;
    for (const { from, edge } of hops) {
      const isStored = ({ move }: Successor): boolean => move.eventIndex === graph.events[edge];
      if (questions.symmetry) {
        const stored = this.search.stateAt(from);
        const wanted = questions.describeStep(stored, system.successors(stored).find(isStored)!);
        this.advance(graph.targets[edge]!, (next) => questions.describeStep(this.state, next) === wanted);
      } else this.advance(graph.targets[edge]!, isStored);
    }
  }

  /** Takes a transition that breaks the question. */
  breakStep({ test }: StepQuestion): void {
    const before = this.state.control.snapshot(this.state.context);
    this.take((next) => !test(before, next.move.event, next.control.snapshot(next.context)));
  }

  /** The run so far as a counterexample. Its events from `cycleStart` on repeat for ever. */
  violation(name: string, cycleStart?: number): Violation {
    const path = [...this.events];
    const states = this.states.map(({ control, context }): RunState => ({ value: control.template.value, context }));
    if (cycleStart === undefined) return { name, path, states };
    return { name, path, cycle: path.splice(cycleStart), states, cycleStates: states.splice(cycleStart + 1) };
  }

  /** Goes round until the machine is in the very state that it was in before. Returns where the repeat starts. */
  loop(graph: Graph, hops: readonly Hop[]): number {
    const lapStarts = new Map<string, number>();
    for (;;) {
      const here = fingerprint(this.state.context);
      const lapStart = lapStarts.get(here);
      if (lapStart !== undefined) return lapStart;
      lapStarts.set(here, this.events.length);
      this.follow(graph, hops);
    }
  }

  private get state(): State {
    return this.states.at(-1)!;
  }

  private advance(target: number, accepts: (next: Successor) => boolean): void {
    const { questions } = this.search;
    const wanted = questions.identify(this.search.stateAt(target));
    this.take((next) => questions.identify(next) === wanted && accepts(next));
  }

  private take(accepts: (next: Successor) => boolean): void {
    const { system } = this.search;
    for (const move of system.movesOf(this.state.control)) {
      const next = system.take(this.state, move);
      if (!next || !accepts(next)) continue;
      this.events.push(system.stimuli.all[move.eventIndex]!.event);
      this.states.push(system.settled(next));
      return;
    }
    this.fail();
  }

  private fail(): never {
    const { questions, system } = this.search;
    // The search went through copies, and the run through the real objects.
    if (!questions.symmetry && !system.care.keepsObjects) throw new StartOver({ keepsObjects: true });
    const cause = questions.symmetry
      ? 'symmetry merges states that behave differently'
      : 'a guard or action is not a pure function of the context and the event';
    throw new ModelError(`A path that the search found cannot be run again: ${cause}.`);
  }
}
