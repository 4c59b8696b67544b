import type { AnyEventObject } from 'xstate';
import { ModelError } from '../errors.js';
import type { State } from '../machine/system.js';
import { fingerprint } from '../packing/fingerprint.js';
import type { Search } from '../search/search.js';
import type { Hop } from './region.js';

/**
 * Turns walks among stored states into runs of the machine itself. Under a symmetry the two differ: a stored
 * state stands for all its renamings, and each event has to be found anew for the renaming that the run is in.
 */
export class Replay {
  /** The events taken so far. */
  readonly events: AnyEventObject[] = [];
  private state: State;

  /** Runs along a shortest path to the stored state `target`. */
  constructor(
    private readonly search: Search,
    initial: State,
    target: number,
  ) {
    this.state = initial;
    const path: number[] = [];
    for (let state = target; state !== 0; state = search.store.parents[state]!) path.push(state);
    for (const state of path.reverse()) this.advance(state, () => true);
    const { questions } = search;
    if (questions.symmetry && questions.describeState(this.state) !== questions.describeState(search.stateAt(target))) {
      this.fail();
    }
  }

  follow(hops: readonly Hop[]): void {
    const { graph, questions } = this.search;
    for (const { from, edge } of hops) {
      const storedEvent = graph!.events[edge]!;
      if (questions.symmetry) {
        const wanted = questions.describeStep(this.search.stateAt(from), storedEvent);
        this.advance(graph!.targets[edge]!, (event) => questions.describeStep(this.state, event) === wanted);
      } else this.advance(graph!.targets[edge]!, (event) => event === storedEvent);
    }
  }

  /** Goes round until the machine is in the very state that it was in before. Returns the events that repeat. */
  loop(hops: readonly Hop[]): AnyEventObject[] {
    const lapStarts = new Map<string, number>();
    for (;;) {
      const here = fingerprint(this.state.context);
      const lapStart = lapStarts.get(here);
      if (lapStart !== undefined) return this.events.splice(lapStart);
      lapStarts.set(here, this.events.length);
      this.follow(hops);
    }
  }

  private advance(target: number, accepts: (eventIndex: number) => boolean): void {
    const { system, questions } = this.search;
    const wanted = questions.identify(this.search.stateAt(target));
    for (const move of system.movesOf(this.state.control)) {
      const next = system.take(this.state, move);
      if (!next || !accepts(move.eventIndex) || questions.identify(next) !== wanted) continue;
      this.events.push(move.event);
      this.state = next;
      return;
    }
    this.fail();
  }

  private fail(): never {
    const cause = this.search.questions.symmetry
      ? 'symmetry merges states that behave differently'
      : 'a guard or action is not a pure function of the context and the event';
    throw new ModelError(`A path that the search found cannot be run again: ${cause}.`);
  }
}
