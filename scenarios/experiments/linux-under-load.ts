import { calibrated, type Claim, type Expectation, type Experiment, predicted } from './experiment.js';
import {
  cpuPercent,
  emacsChart,
  growth,
  latencyChart,
  latencyMs,
  leastKept,
  lostFramesPercent,
  type Metric,
  quakeChart,
  stressersPercent,
  sweep,
  waitingChart,
  waitingPercent,
  xineChart,
} from './load-sweep.js';
import { correlation } from './numbers.js';
import {
  EMACS,
  LINUX,
  MPLAYER,
  OPEN_OFFICE,
  QUAKE,
  type Subject,
  withStressers,
  X_WITH_XINE,
  XINE,
} from './testbed.js';
import {
  latencySoars,
  latencySteady,
  magnitude,
  reduced,
  shareRisesSlightly,
  shareSoars,
  shareSteady,
  similar,
  stated,
  unchanged,
} from './tolerances.js';

const onLinux = (subject: Subject, metric: Metric): number[] => sweep(LINUX, subject, metric);

function latencyClaim(subject: Subject, expected: Expectation, claim = predicted): Claim {
  return claim('Figure 6.3', `Growth of latency, ${subject.label}`, expected, () =>
    growth(onLinux(subject, latencyMs)),
  );
}

function waitingClaim(subject: Subject, expected: Expectation, claim = predicted): Claim {
  return claim('Figure 6.4', `Growth of waiting share, ${subject.label}`, expected, () =>
    growth(onLinux(subject, waitingPercent)),
  );
}

/** The fewest stressers under which MPlayer no longer counts as unaffected; -1 if there are none. */
function mplayerOnset(metric: Metric, steady: Expectation): number {
  const values = onLinux(MPLAYER, metric);
  return values.findIndex((value) => value - values[0]! > steady.max);
}

// The calibrated rows are those that were in view when the decoder's rule for skipping frames was settled.
const waiting = [
  latencyClaim(QUAKE, latencySoars),
  latencyClaim(XINE, latencySoars),
  latencyClaim(X_WITH_XINE, latencySteady, calibrated),
  predicted('Figure 6.3', "Stressers at which MPlayer's latency grows", magnitude(6, ''), () =>
    mplayerOnset(latencyMs, latencySteady),
  ),
  waitingClaim(QUAKE, shareSoars),
  waitingClaim(XINE, shareSoars),
  waitingClaim(X_WITH_XINE, shareSteady, calibrated),
  waitingClaim(EMACS, shareSteady),
  waitingClaim(OPEN_OFFICE, shareSteady),
  predicted('Figure 6.4', "Stressers at which MPlayer's waiting share grows", magnitude(6, ''), () =>
    mplayerOnset(waitingPercent, shareSteady),
  ),
];

const xine = [
  predicted('Figure 6.6', "One stresser's CPU over the idle time that it replaces", similar, () => {
    return withStressers('xine', 1).cpuPercent('stresser') / withStressers('xine', 0).idlePercent;
  }),
  predicted('Figure 6.6', 'Growth of frame loss with one stresser', shareRisesSlightly, () =>
    growth(onLinux(XINE, lostFramesPercent).slice(0, 2)),
  ),
  predicted('Figure 6.6', 'CPU that Xine keeps with two stressers', reduced, () =>
    leastKept(onLinux(XINE, cpuPercent).slice(0, 3)),
  ),
  calibrated('Figure 6.6', 'CPU that X keeps as Xine is starved', reduced, () =>
    leastKept(onLinux(X_WITH_XINE, cpuPercent)),
  ),
  calibrated('Figure 6.6', "Frame loss against the stressers' CPU", stated('correlated', 'r', { min: 0.8 }), () =>
    correlation(onLinux(XINE, lostFramesPercent), onLinux(XINE, stressersPercent)),
  ),
];

const quake = [
  predicted('Figure 6.7', 'CPU, Quake with one stresser', magnitude(50, '%'), () =>
    withStressers('quake', 1).cpuPercent('quake'),
  ),
  predicted('Figure 6.7', "CPU, Quake's over that of one of 10 stressers", similar, () => {
    const run = withStressers('quake', 10);
    return run.cpuPercent('quake') / (run.cpuPercent('stresser') / 10);
  }),
];

export const linuxUnderLoad: Experiment = {
  title: 'Linux under load (§6.3)',
  setup: 'One application and 0 to 10 stressers on Linux at 1000 Hz. Growth is the most that any load adds.',
  claims: [
    ...waiting,
    predicted('Figure 6.5', 'CPU that Emacs keeps', unchanged, () => leastKept(onLinux(EMACS, cpuPercent))),
    ...xine,
    ...quake,
  ],
  figures: [
    { name: 'figure-6.3', title: 'Figure 6.3: dispatch latency', chart: () => latencyChart([LINUX]) },
    { name: 'figure-6.4', title: 'Figure 6.4: time spent waiting', chart: () => waitingChart([LINUX]) },
    { name: 'figure-6.5', title: 'Figure 6.5: Emacs', chart: () => emacsChart([LINUX]) },
    { name: 'figure-6.6', title: 'Figure 6.6: Xine', chart: () => xineChart([LINUX]) },
    { name: 'figure-6.7', title: 'Figure 6.7: Quake', chart: () => quakeChart([LINUX]) },
  ],
};
