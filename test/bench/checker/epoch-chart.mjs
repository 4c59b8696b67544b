// The epoch allocator once more, as a parent state with a region for the CPU and one for each task.
// It has the flat machine's states and transitions, so the two share a Promela twin.
import { assign, createMachine, raise } from 'xstate';

const NOBODY = -1;

function richest(queue, counters, passedOver = NOBODY) {
  let best = NOBODY;
  for (const task of queue)
    if (task !== passedOver && (best === NOBODY || counters[task] > counters[best])) best = task;
  return best;
}

const GUARDS = {
  anyRunnable: ({ context }) => context.queue.length > 0,
  cpuHeld: ({ context }) => context.current !== NOBODY,
  spent: ({ context }) => context.counters[context.current] === 0,
  richerCame: ({ context: { counters, queue, current } }) => counters[queue[queue.length - 1]] > counters[current],
};

const actionsFor = (quanta) => ({
  enqueue: assign({ queue: ({ context, event }) => [...context.queue, event.task] }),
  dequeue: assign({ queue: ({ context }) => context.queue.filter((task) => task !== context.current) }),
  vacate: assign({ current: NOBODY }),
  decide: assign(({ context: { counters, queue } }) => {
    const current = richest(queue, counters);
    if (counters[current] > 0) return { counters, current };
    const refilled = counters.map((ticks, task) => (ticks >> 1) + quanta[task]);
    return { counters: refilled, current: richest(queue, refilled) };
  }),
  passOver: assign({
    current: ({ context: { counters, queue, current } }) => {
      const other = richest(queue, counters, current);
      return other !== NOBODY && counters[other] > 0 ? other : current;
    },
  }),
  bill: assign({
    counters: ({ context: { counters, current } }) =>
      counters.map((ticks, task) => (task === current ? ticks - 1 : ticks)),
  }),
});

const taskRegion = (task) => ({
  initial: 'asleep',
  states: {
    asleep: {
      on: {
        wake: {
          guard: ({ event }) => event.task === task,
          target: 'runnable',
          actions: ['enqueue', raise({ type: 'woken' })],
        },
      },
    },
    runnable: {
      on: { block: { guard: ({ context }) => context.current === task, target: 'asleep', actions: 'dequeue' } },
    },
  },
});

const CPU_REGION = {
  initial: 'idle',
  states: {
    idle: { on: { woken: 'busy' } },
    busy: {
      initial: 'deciding',
      on: {
        block: { guard: 'cpuHeld', target: '.deciding', actions: 'vacate' },
        preempt: { guard: 'cpuHeld', target: '.deciding', actions: 'vacate' },
      },
      states: {
        deciding: {
          on: {
            pick: [{ guard: 'anyRunnable', target: 'running', actions: 'decide' }, '#epoch.cpu.idle'],
            tick: { guard: 'anyRunnable', target: 'billing', actions: 'decide' },
          },
        },
        running: {
          on: { woken: { guard: 'richerCame', target: 'deciding' }, yield: { actions: 'passOver' }, tick: 'billing' },
        },
        billing: { entry: 'bill', always: [{ guard: 'spent', target: 'deciding' }, 'running'] },
      },
    },
  },
};

export function epochChart({ quanta }) {
  const tasks = Object.fromEntries(quanta.map((_, task) => [`task${task}`, taskRegion(task)]));
  const machine = createMachine(
    {
      context: { counters: quanta, queue: [], current: NOBODY },
      initial: 'scheduling',
      states: { scheduling: { id: 'epoch', type: 'parallel', states: { ...tasks, cpu: CPU_REGION } } },
    },
    { guards: GUARDS, actions: actionsFor(quanta) },
  );
  const events = [
    ...quanta.map((_, task) => ({ type: 'wake', task })),
    ...['block', 'yield', 'preempt', 'pick', 'tick'].map((type) => ({ type })),
  ];
  const always = {
    'the running task has ticks left': (s) =>
      !s.matches('scheduling.cpu.busy.running') || s.context.counters[s.context.current] > 0,
  };
  return { machine, events, always };
}
