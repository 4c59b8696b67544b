const EVENT = /-(\d+) +(?:\(.*?\) )?\[(\d+)\] (?:\S+ )? *(\d+)\.(\d+): (sched_switch|sched_wak\w+): (.*)/g;
const NEXT_PID = /(?:next_pid=|==> .*:)(\d+) (?:next_prio|\[)/;

/**
 * A second, much simpler reading of a well-formed ftrace-style trace, sharing no code with the importer: each stretch
 * between two events of a CPU goes to the task that was on it, and the last stretch runs to the end of the trace.
 */
export function countEvents(text) {
  const cpuNs = new Map();
  const onCpu = new Map();
  const counts = { sched_switch: 0, sched_waking: 0, sched_wakeup: 0 };
  let nowNs = 0n;
  const charge = ({ pid, sinceNs }) => cpuNs.set(pid, (cpuNs.get(pid) ?? 0) + Number(nowNs - sinceNs));

  for (const [, headPid, cpu, seconds, fraction, event, fields] of text.matchAll(EVENT)) {
    nowNs = BigInt(seconds + fraction.padEnd(9, '0'));
    counts[event]++;
    if (onCpu.has(cpu)) charge(onCpu.get(cpu));
    const selected = event === 'sched_switch' ? NEXT_PID.exec(fields)[1] : onCpu.get(cpu)?.pid;
    onCpu.set(cpu, { pid: selected ?? headPid, sinceNs: nowNs });
  }
  for (const last of onCpu.values()) charge(last);
  cpuNs.delete('0');
  return { cpuNs, switches: counts.sched_switch, wakeups: Math.max(counts.sched_waking, counts.sched_wakeup) };
}
