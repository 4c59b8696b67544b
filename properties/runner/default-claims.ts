import type { SchedulerDefinition } from '../../impl/scheduler.js';

/** What any scheduler should satisfy, whatever its policy. */
const OF_ANY_SCHEDULER = ['work-conservation', 'time-adds-up', 'timers-on-time', 'rename-invariance'];

/** What a stack should satisfy, whatever classes are in it. Bounds on the user's latency depend on the classes. */
const OF_ANY_STACK = [
  ...OF_ANY_SCHEDULER,
  'no-starvation',
  'class-order',
  'fifo-before-rr',
  'fifo-order',
  'rr-rotation',
  'preemption-budget',
];

export function claimsOfPlugin({ claims }: SchedulerDefinition): readonly string[] {
  return claims ?? OF_ANY_SCHEDULER;
}

/** The claims that a built-in stack keeps once it has the user's classes. */
export function claimsWithClasses({ claims = [] }: SchedulerDefinition): readonly string[] {
  return claims.filter((claim) => OF_ANY_STACK.includes(claim));
}
