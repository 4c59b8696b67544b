import type { Blocker } from '../task.js';
import { inboxStep, plainSteps, type Step, type TaskSpec } from '../workload.js';
import { INPUT } from '../x/client.js';
import type { Resources } from './resources.js';
import type { Thread } from './thread.js';
import type { WaitQueue } from './wait-queue.js';

/** Those whose wait the step can end. */
function queueServedBy(step: Step, resources: Resources): WaitQueue | undefined {
  if (step.kind === 'send') return resources.channels.get(step.channel).receivers;
  if (step.kind === 'receive' || step.kind === 'poll') return resources.channels.get(step.channel).senders;
  if (step.kind === 'release') return resources.semaphores.get(step.semaphore);
  if (step.kind === 'signal' || step.kind === 'broadcast') return resources.conditions.get(step.condition);
  if (step.kind === 'barrier') return resources.barriers.get(step.name);
  if (step.kind === 'decodeFrame') return resources.movies.get(step.movie).viewers;
  return step.kind === 'showFrame' ? resources.movies.get(step.movie).decoders : undefined;
}

function inboxOf(spec: TaskSpec, resources: Resources): Blocker | undefined {
  const step = inboxStep(spec);
  if (!step) return undefined;
  if ('channel' in step) return resources.channels.get(step.channel).receivers;
  if ('semaphore' in step) return resources.semaphores.get(step.semaphore);
  return 'condition' in step ? resources.conditions.get(step.condition) : INPUT;
}

/** Tells the resources that a thread will use them, before it has run, as opening a pipe would. */
export function registration(spec: TaskSpec, resources: Resources): (thread: Thread) => void {
  const steps = plainSteps(spec.steps);
  const served = new Set(steps.flatMap((step) => queueServedBy(step, resources) ?? []));
  const acquired = steps.flatMap((step) => (step.kind === 'acquire' ? resources.semaphores.get(step.semaphore) : []));
  const shown = steps.flatMap((step) => (step.kind === 'showFrame' ? resources.movies.get(step.movie) : []));
  const inbox = inboxOf(spec, resources);
  return (thread) => {
    thread.inbox = inbox;
    for (const queue of served) queue.addSupplier(thread);
    for (const semaphore of acquired) if (served.has(semaphore)) semaphore.addUser(thread);
    for (const movie of shown) movie.viewer = thread;
  };
}
