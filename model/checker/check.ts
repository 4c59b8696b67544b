import type { AnyStateMachine, EventFromLogic } from 'xstate';
import { explore } from './explore.js';
import type { CheckOptions, CheckResult } from './types.js';

/**
 * Explores every state that an xstate 5 machine can reach through the given events, and answers the questions
 * asked of it. A search that is cut short is never `ok`.
 *
 * @throws ModelError if the options are malformed or the machine cannot be explored soundly.
 */
export async function check<Machine extends AnyStateMachine>(
  options: CheckOptions<Machine>,
): Promise<CheckResult<EventFromLogic<Machine>>> {
  return (await explore(options, 'fastest')) as CheckResult<EventFromLogic<Machine>>;
}
