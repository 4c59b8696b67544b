import fc from 'fast-check';
import type { EventObject } from 'xstate';
import { messageOf } from '../../impl/errors.js';
import { formatEvents } from '../../model/checker/format-events.js';
import { forced, initialState, stepper, type State } from '../../model/stepper.js';
import { assertAgreement, type Binding, type Outcome, type Subject } from './binding.js';

/** Makes an event to suit the state, such as as many ticks as the running task has left. */
export type Choice<Context, Event> = (state: State<Context>) => Event;

export interface Sampling {
  readonly seed: number;
  readonly runs: number;
}

const MAX_COMMANDS = 400;

interface Progress<Context, Event> {
  state: State<Context>;
  readonly applied: Event[];
}

/** Drives the component with fast-check's command sequences, and compares it with its model after each command. */
export function checkSequences<Context extends object, Event extends EventObject>(
  binding: Binding<Context, Event>,
  choices: fc.Arbitrary<Choice<Context, Event>>,
  { seed, runs }: Sampling,
): Outcome {
  const step = stepper(binding.machine);
  let steps = 0;

  const commandOf = (choose: Choice<Context, Event>): fc.Command<Progress<Context, Event>, Subject<Event>> => ({
    check: ({ state }) => step(state, choose(state)) !== undefined,
    run(progress, subject) {
      const event = choose(progress.state);
      progress.state = forced(step, progress.state, event);
      progress.applied.push(event);
      steps += 1;
      try {
        subject.apply(event);
        assertAgreement(subject.view(), binding.expected(progress.state));
      } catch (error) {
        throw new Error(`after ${formatEvents(progress.applied)}, ${messageOf(error)}`, { cause: error });
      }
    },
  });

  const sequences = fc.commands([choices.map(commandOf)], { maxCommands: MAX_COMMANDS, size: 'max' });
  const property = fc.property(sequences, (commands) => {
    const model: Progress<Context, Event> = { state: initialState(binding.machine), applied: [] };
    fc.modelRun(() => ({ model, real: binding.create() }), commands);
  });
  const details = fc.check(property, { seed, numRuns: runs, unbiased: true });
  const summary = `${steps} random steps`;
  return { runs: details.numRuns, summary, ...(details.failed ? { message: messageOf(details.errorInstance) } : {}) };
}
