interface Edits {
  name?: string;
  sliceMs?: number;
  /** Code at the start of `tick`. */
  inTick?: string;
  /** Code at the start of `pick`. */
  inPick?: string;
  isClass?: boolean;
  /** Code at the top of the file. */
  head?: string;
}

/** The text of a round robin, as a scheduler or a class. */
export function roundRobin({ name = 'turns', sliceMs = 20, inTick = '', inPick = '', isClass, head = '' }: Edits = {}) {
  const define = isClass ? 'defineClass' : 'defineTimeSharing';
  return `import { ${define} } from 'schedcheck';
${head}
export default ${define}({
  name: ${JSON.stringify(name)},
  ${isClass ? "position: { above: 'other' }" : "billing: 'exact'"},
  create({ hz }) {
    const slice = Math.ceil((hz * ${sliceMs}) / 1000);
    const queue = new Set();
    const toBack = (task) => queue.delete(task) && queue.add(task);
    return {
      admit: ({ task }) => void (task.counterTicks = slice),
      enqueue: ({ task }) => void queue.add(task),
      dequeue: ({ task }) => void queue.delete(task),
      yield({ task }) {
        task.counterTicks = slice;
        toBack(task);
      },
      quietTicks: ({ task }) => Math.max(1, task.counterTicks),
      tick({ task, ticks, cpu }) {
        ${inTick}
        if ((task.counterTicks -= ticks) > 0) return;
        task.counterTicks = slice;
        toBack(task);
        cpu.reschedule();
      },
      pick({ cpu }) {
        ${inPick}
        return queue.values().next().value;
      },
    };
  },
});
`;
}

export const NEVER_PREEMPTS = 'return;';

export const TWO_HOGS = {
  duration: '1s',
  tasks: [
    { name: 'a', steps: [{ run: '1s' }] },
    { name: 'b', steps: [{ run: '1s' }] },
  ],
};
