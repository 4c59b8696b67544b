import { InputError, messageOf, PluginFault } from '../impl/errors.js';
import type { EventOf, EventType, LogEvent, LogReader, Observer } from '../impl/log/events.js';
import { optionsFor, runMachine, type RunSettings } from '../impl/machine/run.js';
import type { SchedulerDefinition } from '../impl/scheduler.js';
import type { OptionValue, Workload } from '../impl/workload.js';
import type { FailureDetails, Judgement, PropertyDefinition, Run, Span, Violation } from './property.js';
import { Spans } from './spans.js';

/** A property threw. */
export class PropertyFault extends PluginFault {
  override readonly name = 'PropertyFault';
}

/** What all the properties that watch one run share. */
interface Trial {
  readonly workload: Workload;
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly log: LogReader;
  readonly spans: Spans;
  readonly rerun: (workload: Workload, observer: Observer) => void;
}

/** One property's view of a run. */
class Watch implements Run {
  readonly workload: Workload;
  readonly options: Trial['options'];
  readonly rerun: Trial['rerun'];
  private readonly premises = new Set<string>();
  private lastPremise = '';
  private violation: Violation | undefined = undefined;

  constructor(
    private readonly property: string,
    private readonly trial: Trial,
  ) {
    this.workload = trial.workload;
    this.options = trial.options;
    this.rerun = trial.rerun;
  }

  on<Type extends EventType>(type: Type, listener: (event: EventOf<Type>) => void): void {
    this.trial.log.on(type, this.guard(listener));
  }

  onAny(listener: (event: LogEvent) => void): void {
    this.trial.log.onAny(this.guard(listener));
  }

  whileTimePasses(listener: (span: Span) => void): void {
    this.trial.spans.listen(this.guard(listener));
  }

  reached(premise: string): void {
    if (premise !== this.lastPremise) this.premises.add((this.lastPremise = premise));
  }

  fail(message: string, { tasks = [], sinceNs, kind = '' }: FailureDetails = {}): void {
    if (this.violation) return;
    const { nowNs, spanFromNs } = this.trial.spans;
    const names = [...new Set(tasks.map((task) => task.name))];
    const { property } = this;
    this.violation = { property, kind, message, sinceNs: sinceNs ?? spanFromNs ?? nowNs, atNs: nowNs, tasks: names };
  }

  judgement(): Judgement {
    return { property: this.property, violation: this.violation, reached: [...this.premises] };
  }

  /** A property stops listening at its first violation, and is named if it throws. */
  guard<Argument>(listener: (argument: Argument) => void): (argument: Argument) => void {
    return (argument) => {
      if (this.violation) return;
      try {
        listener(argument);
      } catch (error) {
        if (error instanceof PluginFault || error instanceof InputError) throw error;
        throw new PropertyFault(this.property, `threw: ${messageOf(error)}`, { cause: error });
      }
    };
  }
}

/** Runs a workload once, with all the properties watching. */
export function judge(
  workload: Workload,
  definition: SchedulerDefinition,
  properties: readonly PropertyDefinition[],
  settings: RunSettings = {},
): Judgement[] {
  const watches: Watch[] = [];
  const observe: Observer = (log) => {
    const trial: Trial = {
      workload,
      log,
      options: optionsFor(definition, workload),
      spans: new Spans(log),
      rerun: (other, observer) => runMachine(other, definition, [observer], settings),
    };
    for (const property of properties) {
      const watch = new Watch(property.name, trial);
      watches.push(watch);
      watch.guard((run: Run) => property.watch(run))(watch);
    }
  };
  runMachine(workload, definition, [observe], settings);
  return watches.map((watch) => watch.judgement());
}
