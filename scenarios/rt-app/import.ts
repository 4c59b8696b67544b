import type { JsonNode } from '../files/json-tree.js';
import type { Source } from '../files/source.js';
import { compileScenario, DEFAULT_HZ } from '../format/compile.js';
import { formatDuration } from '../format/duration.js';
import { LIMITS } from '../format/limits.js';
import { ScenarioError } from '../format/problem.js';
import { flag, whole } from '../format/scalars.js';
import type { Scenario, ScenarioStep, ScenarioTask } from '../format/scenario.js';
import { validateScenario, type ValidateOptions } from '../format/validate.js';
import { Entry, Warnings } from './entry.js';
import { readPolicy } from './import-policy.js';
import { importTasks } from './import-tasks.js';
import { longestRunNs } from './run-length.js';

const ENDLESS_RUN = '10s';
const MAX_SECONDS = LIMITS.ticks / DEFAULT_HZ;
const MAY_STALL =
  'every thread suspends or waits, and a wake-up with no waiter is lost. On one CPU a woken thread can overtake its waker, and then all may stop for good.';
const seconds = whole(-1, MAX_SECONDS);

/** They set up rt-app's own logs, calibration and buffers, and say nothing of the workload. */
const TOOL_SETTINGS = [
  'calibration',
  'cumulative_slack',
  'ftrace',
  'gnuplot',
  'io_device',
  'lock_pages',
  'log_basename',
  'log_size',
  'logdir',
  'mem_buffer_size',
];

/** Turns a parsed rt-app file into a valid scenario. docs/rt-app.md gives the mapping. */
export function importRtApp(
  tree: JsonNode,
  source: Source,
  options: ValidateOptions,
): { scenario: Scenario; warnings: string[] } {
  const warnings = new Warnings();
  const root = new Entry({ source, warnings }, [], tree.offset, tree);
  const global = root.optional('global');
  if (root.members().every(({ word }) => word === 'global' || word === 'resources')) {
    throw root.error('this rt-app file has no "tasks", so it is a fragment, not a workload. Add them.');
  }
  root.allowOnly(['tasks', 'global', 'resources']);
  global?.allowOnly(['duration', 'default_policy', 'pi_enabled', ...TOOL_SETTINGS]);
  const inheritance = global?.optional('pi_enabled');
  if (inheritance?.read(flag)) inheritance.warn('priority inheritance (pi_enabled) is not simulated.');

  const tasksEntry = root.required('tasks');
  const imported = importTasks(tasksEntry, readPolicy(global?.optional('default_policy'), 'SCHED_OTHER'));
  if (!imported.some(({ task }) => !task.template)) throw tasksEntry.error('starts no thread. Add one.');
  const tasks = imported.map(({ task }) => task);
  if (tasks.length > 1 && tasks.every(({ steps = [] }) => waitsOnCondition(steps))) tasksEntry.warn(MAY_STALL);
  const duration = readDuration(global?.optional('duration'), tasks, global ?? root);
  try {
    return { scenario: validateScenario({ version: 1, duration, tasks }, options), warnings: warnings.list() };
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
    const [, index] = error.path;
    throw ((typeof index === 'number' && imported[index]?.entry) || root).error(error.problem);
  }
}

/** rt-app runs until every thread has ended unless it is given a positive duration. */
function readDuration(entry: Entry | undefined, tasks: ScenarioTask[], around: Entry): string {
  const given = entry?.read(seconds) ?? -1;
  if (given > 0) return `${given}s`;
  const neededNs = longestRunNs(compileScenario({ duration: ENDLESS_RUN, tasks }));
  if (neededNs <= MAX_SECONDS * 1e9) return formatDuration(Math.ceil(neededNs / 1e6) * 1e6);
  const problem = `the workload has no duration and no end in reach, so ${ENDLESS_RUN} are simulated. Set global.duration.`;
  (entry ?? around).warn(problem);
  return ENDLESS_RUN;
}

function waitsOnCondition(steps: readonly ScenarioStep[]): boolean {
  return steps.some((step) => 'wait' in step || ('repeat' in step && waitsOnCondition(step.repeat.steps)));
}
