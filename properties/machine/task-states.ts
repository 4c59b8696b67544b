import type { LoggedTask } from '../../impl/log/events.js';
import type { TaskState } from '../../impl/task.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';

const WOKE_RUNNABLE = 'a task that was runnable already was woken';

export const taskStates = defineProperty({
  name: 'task-states',
  summary: 'Only the task that was picked acts, and a decision follows whenever it gives the CPU up',
  workloads: machineWorkload,
  premises: [WOKE_RUNNABLE],
  watch(run) {
    const states: TaskState[] = [];
    let running: LoggedTask | undefined;
    let isDecisionDue = false;
    function expectState(task: LoggedTask, isRight: boolean, event: string): void {
      if (isRight) return;
      run.fail(`${task.name} ${event} while it was ${states[task.id]}`, { tasks: [task], kind: 'state' });
    }
    function expectRunning(task: LoggedTask | undefined, event: string): void {
      if (task === running && !isDecisionDue) return;
      const when = task === running ? 'although a decision was due' : 'without having been picked';
      run.fail(`${task?.name ?? 'the idle loop'} ${event} ${when}`, { tasks: task && [task], kind: 'decision' });
    }
    function giveUp(task: LoggedTask, state: TaskState): void {
      expectRunning(task, 'gave the CPU up');
      states[task.id] = state;
      isDecisionDue = true;
    }
    run.on('spawn', ({ task }) => (states[task.id] = 'blocked'));
    run.on('wake', ({ task, waker, wasRunnable }) => {
      if (wasRunnable) run.reached(WOKE_RUNNABLE);
      const state = wasRunnable ? 'runnable' : 'blocked';
      expectState(task, states[task.id] === state, `was woken as if ${state}`);
      if (waker) expectRunning(waker, `woke ${task.name}`);
      states[task.id] = 'runnable';
      isDecisionDue ||= !running;
    });
    run.on('block', ({ task }) => giveUp(task, 'blocked'));
    run.on('yield', ({ task }) => giveUp(task, 'runnable'));
    run.on('setparam', ({ task }) => giveUp(task, 'runnable'));
    run.on('exit', ({ task }) => {
      giveUp(task, 'dead');
      expectState(task, !task.process.tasks.includes(task), 'stayed in its process');
    });
    run.on('pick', ({ previous, next }) => {
      isDecisionDue = false;
      expectRunning(previous, 'was replaced');
      if (next) expectState(next, states[next.id] === 'runnable', 'was picked');
      if (previous) expectState(previous, previous.state === states[previous.id], `was shown as ${previous.state}`);
      running = next;
    });
    run.on('step', ({ task }) => expectRunning(task, 'took a step'));
    run.on('elapse', ({ task }) => expectRunning(task, 'ran'));
  },
});
