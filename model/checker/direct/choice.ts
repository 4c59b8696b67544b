import type { AnyEventObject, AnyTransitionDefinition, MachineContext } from 'xstate';
import type { Control } from '../machine/control.js';

/** Runs actions. Returns the next context, or undefined if only the interpreter can go on. */
export type Act = (context: MachineContext, event: AnyEventObject) => MachineContext | undefined;

/** What taking some transitions comes to, when that is known without looking at the context. */
export interface Plan {
  readonly act: Act;
  readonly target: Control;
  /** Whether xstate's `can` is true of an event that selects these transitions. */
  readonly isTaken: boolean;
  /** Whether it is taken, and neither an `always` nor a raised event can follow. */
  readonly isWholeStep: boolean;
  /** Whether xstate makes a new snapshot. It stops trying `always` once that has made none. */
  readonly isChange: boolean;
}

/** The transitions selected so far in one control. Choices form a tree, so that each set is planned once. */
export class Choice {
  /** By the number of one more transition. */
  readonly extensions: (Choice | undefined)[] = [];
  /** Undefined until needed; null if the step is the interpreter's. */
  plan: Plan | null | undefined = undefined;

  constructor(
    readonly control: Control,
    readonly transitions: readonly AnyTransitionDefinition[],
  ) {}

  extend(index: number, transition: AnyTransitionDefinition): Choice {
    const { control, transitions } = this;
    return (this.extensions[index] = transitions.includes(transition)
      ? this
      : new Choice(control, [...transitions, transition]));
  }
}
