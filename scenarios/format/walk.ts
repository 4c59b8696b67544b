import type { Step } from '../../impl/workload.js';
import type { Path } from './problem.js';

/** Visits every step once, those inside `repeat` too. `where` gives its path from the task. */
export function forEachStep(
  steps: readonly Step[],
  visit: (step: Step, where: () => Path) => void,
  base: Path = ['steps'],
): void {
  let index = 0;
  const where = (): Path => [...base, index];
  for (const step of steps) {
    visit(step, where);
    if (step.kind === 'repeat') forEachStep(step.steps, visit, [...where(), 'repeat', 'steps']);
    index++;
  }
}
