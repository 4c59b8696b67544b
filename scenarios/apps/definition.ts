import type { OptionSpecs, OptionValues } from '../../impl/scheduler.js';
import type { Scenario, ScenarioTask } from '../format/scenario.js';

/** What one use of an application adds to a scenario. */
export interface AppExpansion {
  /** Threads are named `<name>/<thread>`; a lone thread may keep the task's name. */
  readonly tasks: readonly ScenarioTask[];
  readonly movies?: Scenario['movies'];
  readonly channels?: Scenario['channels'];
}

/** An application model, built from ordinary steps. */
export interface AppDefinition<Specs extends OptionSpecs = OptionSpecs> {
  readonly name: string;
  readonly summary: string;
  /** What a task may set under `with:`. */
  readonly settings: Specs;
  /** Called once for each copy of a counted task, with the copy's name. */
  expand(task: ScenarioTask, settings: OptionValues<Specs>): AppExpansion;
}

/** Types `expand`'s settings from their declaration. */
export function defineApp<const Specs extends OptionSpecs>(app: AppDefinition<Specs>): AppDefinition<Specs> {
  return app;
}
