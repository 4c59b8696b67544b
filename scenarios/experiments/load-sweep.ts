// What chapters 6 and 9 share: one application beside 0 to 10 stressers.
import type { Axis, Chart, Datum } from './experiment.js';
import type { Measurement } from './measurement.js';
import { EMACS, MPLAYER, OPEN_OFFICE, QUAKE, type Subject, withStressers, X_WITH_XINE, XINE } from './testbed.js';

const LOADS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

export const INTERACTIVE_SUBJECTS = [EMACS, OPEN_OFFICE, MPLAYER, XINE, X_WITH_XINE, QUAKE];

export type Metric = (run: Measurement, task: string) => number;

export const latencyMs: Metric = (run, task) => run.meanLatencyMs(task);
export const waitingPercent: Metric = (run, task) => run.waitingPercent(task);
export const cpuPercent: Metric = (run, task) => run.cpuPercent(task);
export const lostFramesPercent: Metric = (run) => run.lostFramesPercent;
export const stressersPercent: Metric = (run) => run.cpuPercent('stresser');

/** Indexed by the number of stressers. */
export function sweep(scheduler: string, { app, task }: Subject, metric: Metric): number[] {
  return LOADS.map((count) => metric(withStressers(app, count, scheduler), task));
}

/** The most that any load adds to the unloaded value. */
export function growth(values: readonly number[]): number {
  return Math.max(...values) - values[0]!;
}

/** The least that any load leaves of the unloaded value. */
export function leastKept(values: readonly number[]): number {
  return Math.min(...values) / values[0]!;
}

type Curve = readonly [series: string, subject: Subject, metric: Metric];

function chartOf(schedulers: readonly string[], y: Axis, curves: readonly Curve[]): Chart {
  const data = schedulers.flatMap((panel) =>
    curves.flatMap(([series, subject, metric]) =>
      sweep(panel, subject, metric).map((value, count): Datum => ({ x: count, y: value, series, panel })),
    ),
  );
  return { kind: 'lines', x: { title: 'stressers' }, y, legend: 'curve', data };
}

function everyApplication(metric: Metric): Curve[] {
  return INTERACTIVE_SUBJECTS.map((subject) => [subject.label, subject, metric]);
}

function cpuCurves(subject: Subject): Curve[] {
  return [
    [subject.label, subject, cpuPercent],
    ['X', subject, (run) => run.cpuPercent('X')],
    ['stressers', subject, stressersPercent],
    ['idle', subject, (run) => run.idlePercent],
  ];
}

export function latencyChart(schedulers: readonly string[]): Chart {
  const y: Axis = { title: 'mean dispatch latency (ms)', log: true };
  return chartOf(schedulers, y, everyApplication(latencyMs));
}

export function waitingChart(schedulers: readonly string[]): Chart {
  const y: Axis = { title: 'runnable time spent waiting (%)', domain: [0, 100] };
  return chartOf(schedulers, y, everyApplication(waitingPercent));
}

export function emacsChart(schedulers: readonly string[]): Chart {
  return chartOf(schedulers, { title: 'CPU (%)', log: true }, cpuCurves(EMACS));
}

export function xineChart(schedulers: readonly string[]): Chart {
  const curves: Curve[] = [...cpuCurves(XINE), ['frames lost', XINE, lostFramesPercent]];
  return chartOf(schedulers, { title: 'CPU, or frames (%)', domain: [0, 100] }, curves);
}

export function quakeChart(schedulers: readonly string[]): Chart {
  return chartOf(schedulers, { title: 'CPU (%)', domain: [0, 100] }, cpuCurves(QUAKE));
}
