// Components with one fault each, by the model that must notice it.
import { flowParts } from '../../../impl/schedulers/flow-scheduler.js';

const { DependencyGraph, EpochClass, FifoClass, InteractiveClass, Ratings, RoundRobinClass } = flowParts;

export const faultyParts = {
  epoch: {
    'a refill keeps the whole counter': {
      EpochClass: class extends EpochClass {
        refilled(task) {
          return task.counterTicks + task.quantumTicks;
        }
      },
    },
    'a waker preempts at an equal counter': {
      EpochClass: class extends EpochClass {
        enqueue(context) {
          super.enqueue(context);
          if (context.task.counterTicks === context.cpu.running?.counterTicks) context.cpu.reschedule();
        }
      },
    },
    'a promoted task gets half a quantum': {
      InteractiveClass: class extends InteractiveClass {
        admit(context) {
          super.admit(context);
          if (context.from !== undefined) context.task.counterTicks >>= 1;
        }
      },
    },
  },
  decay: {
    'averages round up': {
      Ratings: class extends Ratings {
        blend(average, current) {
          return Math.ceil((average + current) / 2);
        }
      },
    },
    'weights fall by one': {
      DependencyGraph: class extends DependencyGraph {
        decayed(weight) {
          return weight - 1;
        }
      },
    },
    'the ladder skips a level': {
      levelQuantumTicks: (level, hz) => flowParts.levelQuantumTicks(level < 1 ? level : level + 1, hz),
    },
  },
  edges: {
    'recycling begins one slot early': {
      DependencyGraph: class extends DependencyGraph {
        constructor(slots = 12, onChange) {
          super(Math.max(1, slots - 1), onChange);
        }
      },
    },
    'recycling begins one slot late': {
      DependencyGraph: class extends DependencyGraph {
        constructor(slots = 12, onChange) {
          super(slots + 1, onChange);
        }
      },
    },
    'the search for a victim misses the first slot': {
      DependencyGraph: class extends DependencyGraph {
        victim(edges) {
          return super.victim(edges.length > 1 ? edges.slice(1) : edges);
        }
      },
    },
  },
  stack: {
    'a FIFO task goes before its equals': {
      FifoClass: class extends FifoClass {
        insert(task) {
          this.queue.splice(this.queue.findLastIndex((queued) => queued.rtPriority > task.rtPriority) + 1, 0, task);
        }
      },
    },
    'RR never rotates': {
      RoundRobinClass: class extends RoundRobinClass {
        yield() {}
      },
    },
  },
};
