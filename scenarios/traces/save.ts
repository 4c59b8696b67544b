import { formatScenario } from '../files/format.js';
import { writeFileAtomic } from '../files/write.js';
import type { Scenario } from '../format/scenario.js';

const STEPS_PER_CHUNK = 20_000;

/** Saves an imported scenario. A long one is streamed as JSON, which is also YAML, and is never one string in memory. */
export function saveImported(path: string, scenario: Scenario): void {
  const steps = scenario.tasks.reduce((sum, task) => sum + (task.steps?.length ?? 0), 0);
  const asJson = steps > STEPS_PER_CHUNK || /\.json$/i.test(path);
  writeFileAtomic(path, asJson ? jsonChunks(scenario) : formatScenario(scenario));
}

function* jsonChunks({ tasks, ...settings }: Scenario): Generator<string> {
  yield `{${contents(settings)},"tasks":[`;
  for (const [index, { steps = [], ...task }] of tasks.entries()) {
    yield `${index > 0 ? ',' : ''}\n{${contents(task)},"steps":[`;
    for (let start = 0; start < steps.length; start += STEPS_PER_CHUNK) {
      yield `${start > 0 ? ',\n' : ''}${contents(steps.slice(start, start + STEPS_PER_CHUNK))}`;
    }
    yield ']}';
  }
  yield '\n]}\n';
}

/** The JSON of a mapping or list without its brackets. */
function contents(value: object): string {
  return JSON.stringify(value).slice(1, -1);
}
