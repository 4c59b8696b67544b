import { whole, word } from '../format/scalars.js';
import { nice, rtPriority } from '../format/step-schema.js';
import type { Entry } from './entry.js';

const CLASS_OF_POLICY = {
  SCHED_OTHER: 'other',
  SCHED_BATCH: 'other',
  SCHED_IDLE: 'idle',
  SCHED_RR: 'rr',
  SCHED_FIFO: 'fifo',
  // Without its budget, a real-time class would let it starve every other thread.
  SCHED_DEADLINE: 'other',
} as const;

export type Policy = keyof typeof CLASS_OF_POLICY;

export interface Parameters {
  class: string;
  rtPriority?: number;
  nice?: number;
}

const DEFAULT_RT_PRIORITY = 10;
const policyName = word(Object.keys(CLASS_OF_POLICY) as Policy[]);
const anyPriority = whole(-20, 99);

export function readPolicy(entry: Entry | undefined, inherited: Policy): Policy {
  if (!entry) return inherited;
  const policy = entry.read(policyName);
  if (policy === 'SCHED_BATCH') entry.warn('SCHED_BATCH is not simulated. The thread runs in class other.');
  if (policy === 'SCHED_DEADLINE') {
    entry.warn('SCHED_DEADLINE is not simulated. The thread runs in class other, with no deadline and no budget.');
  }
  return policy;
}

/** `priority` is the nice value or the real-time priority, as the policy has it. */
export function readParameters(policy: Policy, priority: Entry | undefined): Parameters {
  const className = CLASS_OF_POLICY[policy];
  if (policy === 'SCHED_RR' || policy === 'SCHED_FIFO') {
    return { class: className, rtPriority: priority?.read(rtPriority) ?? DEFAULT_RT_PRIORITY };
  }
  if (policy !== 'SCHED_DEADLINE') return { class: className, nice: priority?.read(nice) ?? 0 };
  if (priority?.read(anyPriority)) priority.warn('a priority means nothing under SCHED_DEADLINE, and is ignored.');
  return { class: className, nice: 0 };
}
