import { InputError } from '../impl/errors.js';
import type { Observer } from '../impl/log/events.js';
import { type SimulationResult, Statistics } from '../impl/log/statistics.js';
import { runMachine } from '../impl/machine/run.js';
import type { ClassDefinition, SchedulerDefinition } from '../impl/scheduler.js';
import { builtInSchedulers } from '../impl/schedulers/index.js';
import type { Workload } from '../impl/workload.js';
import { compileScenario, DEFAULT_SCHEDULER } from './format/compile.js';
import type { Scenario } from './format/scenario.js';
import { quote } from './format/spelling.js';
import { validateScenario } from './format/validate.js';

export interface SimulateOptions {
  /** Adds who ran when to the result. */
  readonly schedule?: boolean;
  /** Schedulers that the scenario may name, and classes to put in the stack. */
  readonly plugins?: readonly (SchedulerDefinition | ClassDefinition)[];
  /** Readers of the event log. */
  readonly observers?: readonly Observer[];
}

export function simulateWorkload(
  workload: Workload,
  definition: SchedulerDefinition,
  { schedule = false, observers = [] }: Omit<SimulateOptions, 'plugins'> = {},
): SimulationResult {
  const statistics = new Statistics(workload, schedule);
  runMachine(workload, definition, [statistics.observe, ...observers]);
  return statistics.result();
}

const OPTION_NAMES = ['schedule', 'plugins', 'observers'];

function checkOptions(options: SimulateOptions): void {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined) {
    const mend = `Its options are ${OPTION_NAMES.join(', ')}; all else goes in the scenario.`;
    throw new InputError(`simulate has no option ${quote(unknown)}. ${mend}`);
  }
  const index = options.plugins?.findIndex((plugin) => plugin?.kind !== 'class' && plugin?.kind !== 'scheduler') ?? -1;
  if (index >= 0) throw new InputError(`simulate: plugins[${index}] is not from defineScheduler or defineClass.`);
}

/** Runs one scenario. It throws an `InputError` that names the field if the scenario is not valid. */
export function simulate(scenario: Scenario, options: SimulateOptions = {}): SimulationResult {
  checkOptions(options);
  const { plugins = [] } = options;
  const classes = plugins.filter((plugin) => plugin.kind === 'class');
  const schedulers = [...plugins.filter((plugin) => plugin.kind === 'scheduler'), ...builtInSchedulers].map(
    (definition) => (classes.length > 0 ? (definition.withClasses?.(classes) ?? definition) : definition),
  );
  const valid = validateScenario(scenario, { schedulers });
  const definition = schedulers.find(({ name }) => name === (valid.scheduler ?? DEFAULT_SCHEDULER))!;
  return simulateWorkload(compileScenario(valid), definition, options);
}
