import { type Claim, type Expectation, type Experiment, extrapolated, predicted } from './experiment.js';
import {
  cpuPercent,
  emacsChart,
  growth,
  INTERACTIVE_SUBJECTS,
  latencyChart,
  latencyMs,
  leastKept,
  lostFramesPercent,
  type Metric,
  quakeChart,
  sweep,
  waitingChart,
  waitingPercent,
  xineChart,
} from './load-sweep.js';
import { EMACS, QUAKE, XINE } from './testbed.js';
import { latencySteady, shareSteady, unchanged } from './tolerances.js';

const SCHEDULERS = ['flow', 'flow-fair'];

/** A row for each of the thesis's curves. flow-fair is not the thesis's scheduler, and gets one for its worst. */
function steadyClaims(source: string, quantity: string, expected: Expectation, metric: Metric): Claim[] {
  return [
    ...INTERACTIVE_SUBJECTS.map((subject) =>
      predicted(source, `${quantity}, ${subject.label} on flow`, expected, () =>
        growth(sweep('flow', subject, metric)),
      ),
    ),
    extrapolated(source, `${quantity}, the worst on flow-fair`, expected, () =>
      Math.max(...INTERACTIVE_SUBJECTS.map((subject) => growth(sweep('flow-fair', subject, metric)))),
    ),
  ];
}

function applicationClaims(scheduler: string, claim: typeof predicted): Claim[] {
  return [
    claim('Figure 9.3', `CPU that Emacs keeps on ${scheduler}`, unchanged, () =>
      leastKept(sweep(scheduler, EMACS, cpuPercent)),
    ),
    claim('Figure 9.4', `Growth of frame loss on ${scheduler}`, shareSteady, () =>
      growth(sweep(scheduler, XINE, lostFramesPercent)),
    ),
    claim('Figure 9.5', `CPU that Quake keeps on ${scheduler}`, unchanged, () =>
      leastKept(sweep(scheduler, QUAKE, cpuPercent)),
    ),
  ];
}

export const flowUnderLoad: Experiment = {
  title: 'The information-flow scheduler under load (chapter 9)',
  setup: 'The same workloads on flow and on flow-fair, with 2 ms a second for the search.',
  claims: [
    ...steadyClaims('Figure 9.1', 'Growth of latency', latencySteady, latencyMs),
    ...steadyClaims('Figure 9.2', 'Growth of waiting share', shareSteady, waitingPercent),
    ...applicationClaims('flow', predicted),
    ...applicationClaims('flow-fair', extrapolated),
  ],
  figures: [
    { name: 'figure-9.1', title: 'Figure 9.1: dispatch latency', chart: () => latencyChart(SCHEDULERS) },
    { name: 'figure-9.2', title: 'Figure 9.2: time spent waiting', chart: () => waitingChart(SCHEDULERS) },
    { name: 'figure-9.3', title: 'Figure 9.3: Emacs', chart: () => emacsChart(SCHEDULERS) },
    { name: 'figure-9.4', title: 'Figure 9.4: Xine', chart: () => xineChart(SCHEDULERS) },
    { name: 'figure-9.5', title: 'Figure 9.5: Quake', chart: () => quakeChart(SCHEDULERS) },
  ],
};
