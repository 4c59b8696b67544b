import { formatEvents } from './checker/format-events.js';
import type { CheckResult, Violation } from './checker/types.js';
import type { ModelCheck } from './specification.js';

function describe({ name, path, cycle = [] }: Violation): string {
  const after = path.length > 0 ? ` after ${formatEvents(path)}` : '';
  const loop = cycle.length > 0 ? `, and then for ever ${formatEvents(cycle)}` : '';
  return `"${name}" is violated${after}${loop}`;
}

/** One sentence for each way in which a result is not what the model is expected to give. None means that all is well. */
export function faultsOf({ refutes }: Pick<ModelCheck, 'refutes'>, result: CheckResult): string[] {
  const unexpected = result.violations.filter(({ name }) => !refutes.includes(name)).map(describe);
  if (!result.complete && result.cutOff !== 'violation') {
    return [...unexpected, `the search was cut short after ${result.states} states, so it proves nothing`];
  }
  const gone = refutes.filter((expected) => !result.violations.some(({ name }) => name === expected));
  return [
    ...unexpected,
    ...gone.map((name) => `"${name}" was expected to be violated, but holds`),
    ...result.vacuous.map((name) => `"${name}" is vacuous: its premise never holds`),
  ];
}
