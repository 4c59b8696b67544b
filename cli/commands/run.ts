import type { SimulationResult, TaskResult } from '../../impl/log/statistics.js';
import { stoppingHangs } from '../../properties/runner/watchdog.js';
import { compileScenario } from '../../scenarios/format/compile.js';
import { formatDuration } from '../../scenarios/format/duration.js';
import { simulateWorkload } from '../../scenarios/simulate.js';
import type { PictureFlags } from '../flags/reports.js';
import type { ScenarioFlags } from '../flags/scenario.js';
import { open } from '../open.js';
import { terminalTimeline } from '../pictures/terminal-timeline.js';
import { formatLength } from '../pictures/time.js';
import { checkDestinations } from '../reports/destinations.js';
import { writePictures } from '../reports/subjects.js';
import { print, printJson } from '../terminal/output.js';
import { table } from '../terminal/table.js';
import { counted, safe } from '../terminal/text.js';

const MAX_ROWS = 40;

interface RunFlags extends ScenarioFlags, PictureFlags {
  readonly schedule?: boolean;
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  checkDestinations(flags, [file, ...(flags.plugin ?? [])]);
  const { scenario, scheduler } = await open(file, flags);
  const workload = compileScenario(scenario);
  const result = stoppingHangs(() => simulateWorkload(workload, scheduler, { schedule: flags.schedule }));
  const title = `${file} on ${scheduler.name}`;
  const subject = { title, workload, scheduler };
  await writePictures(flags, { title, runs: [subject] });
  if (flags.json) return printJson(result);

  const warmup = workload.warmupNs > 0 ? ` after ${formatDuration(workload.warmupNs)} of warm-up` : '';
  print(`${safe(title)} at ${workload.hz} Hz, ${formatDuration(result.durationNs)}${warmup}\n`);
  print(`${drawTasks(result)}\n\n${terminalTimeline(subject)}`);
  if (result.schedule) print(`\n${drawSchedule(result.schedule)}`);
}

function drawTasks({ tasks, durationNs, idleNs, overheadNs }: SimulationResult): string {
  const share = (ns: number): string => `${((100 * ns) / durationNs).toFixed(1)}%`;
  const busiest = new Set(tasks.toSorted((a, b) => b.cpuNs - a.cpuNs).slice(0, MAX_ROWS));
  const row = ({ name, class: className, quantum, cpuNs, billedTicks, latencyNs, frames }: TaskResult): string[] => [
    safe(name),
    safe(className),
    String(quantum ?? ''),
    share(cpuNs),
    String(billedTicks),
    ...[latencyNs.mean, latencyNs.p99, latencyNs.max].map((ns) => (ns === 0 ? '0' : formatLength(ns))),
    frames ? `${frames.dropped} of ${frames.shown + frames.dropped}` : '',
  ];
  const rows = tasks.filter((task) => busiest.has(task)).map(row);
  const rest = tasks.filter((task) => !busiest.has(task));
  const restNs = rest.reduce((sum, { cpuNs }) => sum + cpuNs, 0);
  if (rest.length > 0) rows.push([`(${counted(rest.length, 'other')}: see --json)`, '', '', share(restNs)]);
  if (overheadNs > 0) rows.push(['(overhead)', '', '', share(overheadNs)]);
  rows.push(['(idle)', '', '', share(idleNs)]);
  const frames = tasks.some((task) => task.frames) ? ['frames dropped'] : [];
  const header = ['task', 'class', 'quantum', 'CPU', 'ticks', 'mean wait', 'p99', 'max', ...frames];
  return table(rows, { header, right: [2, 3, 4, 5, 6, 7, 8] });
}

function drawSchedule(schedule: NonNullable<SimulationResult['schedule']>): string {
  let fromNs = 0;
  const rows = schedule.map(([name, ns]) => {
    fromNs += ns;
    return [formatDuration(fromNs - ns), formatDuration(ns), safe(name)];
  });
  return table(rows, { header: ['from', 'for', 'task'], right: [0, 1] });
}
