import { idle, switched, task, woke } from './samples.js';

/**
 * An endless, seeded stream of events from a made-up multiprocessor whose tasks wake, preempt and migrate at random.
 * `cpuUs` holds each pid's true time on a CPU, up to its last switch.
 */
export function busyMachine({ seed, tasks: taskCount, cpus: cpuCount, maxGapUs = 200 }) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const priorities = [120, 120, 120, 120, 100, 139, 49];
  const asleep = Array.from({ length: taskCount }, (_, index) =>
    task(`worker ${index % 7}`, 1000 + index, { priority: priorities[below(7)], tgid: 1000 + index - (index % 2) }),
  );
  const runnable = [];
  const cpus = Array.from({ length: cpuCount }, () => ({ running: idle, sinceUs: 0 }));
  const cpuUs = new Map();
  let us = 0;

  function switchTo(cpu, next, stays) {
    const { running, sinceUs } = cpus[cpu];
    cpus[cpu] = { running: next, sinceUs: us };
    if (running === idle) return switched(us, idle, 'R', next, cpu);
    cpuUs.set(running.pid, (cpuUs.get(running.pid) ?? 0) + us - sinceUs);
    (stays ? runnable : asleep).push(running);
    return switched(us, running, stays ? 'R+' : 'S', next, cpu);
  }

  function next() {
    us += below(maxGapUs);
    const cpu = below(cpuCount);
    const { running } = cpus[cpu];
    if (asleep.length > 0 && below(10) < (runnable.length > 3 ? 1 : 5)) {
      const [wakee] = asleep.splice(below(asleep.length), 1);
      runnable.push(wakee);
      return woke(us, running, wakee, { cpu, interrupt: running === idle || below(3) === 0 });
    }
    if (running === idle && runnable.length === 0) return next();
    return switchTo(cpu, runnable.shift() ?? idle, below(5) === 0);
  }

  /** Sends every CPU idle, so that `cpuUs` is complete. */
  const stop = () => cpus.flatMap(({ running }, cpu) => (running === idle ? [] : [switchTo(cpu, idle, false)]));
  return { next, stop, cpuUs };
}
