import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';
import { type Counters, hasEpochs } from './counters.js';
import type { DueDecision } from './due-decision.js';
import { queueNameOf, type RunQueues } from './run-queues.js';

/** Requires a decision when the running task stops or moves, and when one arrives that preempts it. */
export function watchOccasions(run: Run, queues: RunQueues, counters: Counters, decision: DueDecision): void {
  let running: LoggedTask | undefined;

  function preempts(task: LoggedTask, className: string): boolean {
    if (!running) return true;
    if (className !== running.class) return queues.depthOf(className) < queues.depthOf(running.class);
    if (className === 'interactive' && task.process.isDisplayServer) return true;
    return hasEpochs(className) && counters.of(task) > counters.of(running);
  }

  run.on('pick', ({ next }) => (running = next));
  run.on('yield', () => decision.require('it yielded'));
  run.on('spawn', ({ parent }) => {
    if (parent && hasEpochs(queueNameOf(parent)) && counters.of(parent) === 0)
      decision.require('it forked without ticks');
  });
  // The log does not show whether a search cut the running task's counter before or after it promoted another.
  let unsearchedTicks = 0;
  run.on('second', () => (unsearchedTicks = running ? counters.of(running) : 0));
  run.on('classify', ({ atNs }) => running && counters.of(running) < unsearchedTicks && decision.allow(atNs));
  queues.listen({
    joined: (task, className) => preempts(task, className) && decision.require(`${task.name} arrived to preempt it`),
    left: (task) => task === running && decision.require('it left its run queue'),
  });
}
