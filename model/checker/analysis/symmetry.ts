import { ModelError } from '../errors.js';
import { formatEvents } from '../format-events.js';
import type { CheckOptions, CheckResult } from '../types.js';

/** The search without the symmetry stops at about this many pairs of a state and a listed event. */
const AUDITED_TRIES = 1_000_000;

/** What the whole search found and the reduced one did not, or the other way round. */
function disagreement(reduced: CheckResult, whole: CheckResult): string | undefined {
  const lacks = (result: CheckResult) => (name: string) =>
    !result.violations.some((violation) => violation.name === name);
  const hidden = whole.violations.find(({ name }) => lacks(reduced)(name));
  if (hidden)
    return `"${hidden.name}" is violated${hidden.path.length > 0 ? `, after ${formatEvents(hidden.path)}` : ''}`;
  if (whole.deadlocks.path && !reduced.deadlocks.path)
    return `there is a deadlock after ${formatEvents(whole.deadlocks.path)}`;
  if (!whole.complete) return undefined;
  const invented = reduced.violations.map(({ name }) => name).find(lacks(whole));
  if (invented !== undefined) return `"${invented}" holds`;
  const worst = Object.entries(whole.worstCases).find(([name, { cost }]) => cost !== reduced.worstCases[name]?.cost);
  return worst && `the worst case of "${worst[0]}" is ${worst[1].cost}`;
}

/** Checks a verdict reached under a symmetry against a search without it, in full if the model is small. */
export async function auditSymmetry(
  options: CheckOptions,
  reduced: CheckResult,
  search: (options: CheckOptions) => Promise<CheckResult>,
): Promise<CheckResult> {
  if (!reduced.complete) return reduced;
  const maxStates = Math.ceil(AUDITED_TRIES / Math.max(1, options.events.length));
  const whole = reduced.states <= maxStates ? await search({ ...options, symmetry: undefined, maxStates }) : undefined;
  const found = whole && disagreement(reduced, whole);
  if (found) {
    throw new ModelError(
      `symmetry changes the verdict: without it, ${found}. The machine and every question must be blind to the renaming.`,
    );
  }
  if (whole?.complete) return reduced;
  const assumption = 'nothing tells apart the contexts that the symmetry merges: only a sample was audited';
  return { ...reduced, assumptions: [...reduced.assumptions, assumption] };
}
