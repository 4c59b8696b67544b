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

const stresser: AppDefinition = {
  name: 'stresser',
  summary: 'Computes for ever',
  settings: {},
  expand: (task) => ({ tasks: [{ name: task.name, steps: [{ run: '1000s' }] }] }),
};

/** The models that `app:` can name. */
export const apps: readonly AppDefinition[] = [stresser];
