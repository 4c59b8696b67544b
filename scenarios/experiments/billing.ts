import { calibrated, type Claim, type Datum, type Experiment, predicted } from './experiment.js';
import type { Measurement } from './measurement.js';
import { distribution, mean, percentWhere, quantile } from './numbers.js';
import { alone, EMACS, LINUX, QUAKE, STRESSER, type Subject, withStressers, X_WITH_XINE, XINE } from './testbed.js';
import { billingRatio, magnitude, reduced, similar } from './tolerances.js';

const RATES = [100, 1000] as const;
const STRESSER_WITH_QUAKE: Subject = { label: 'stresser (with Quake)', app: 'quake', task: 'stresser' };
const SUBJECTS = [EMACS, XINE, QUAKE, X_WITH_XINE, STRESSER, STRESSER_WITH_QUAKE];

type AtBothRates = readonly [at100Hz: number, at1000Hz: number];

/** Without Quake and the stresser alone: a task that has the whole CPU cannot but be billed for it. */
const BILLING_RATIOS = new Map<Subject, AtBothRates>([
  [EMACS, [1.0746, 0.9468]],
  [XINE, [1.275, 1.0249]],
  [X_WITH_XINE, [0.0202, 0.9319]],
  [STRESSER_WITH_QUAKE, [1.0333, 1.039]],
]);

const MISSED_QUANTA_PERCENT = new Map<Subject, AtBothRates>([
  [EMACS, [95.96, 73.42]],
  [XINE, [89.46, 74.81]],
  [QUAKE, [54.17, 23.23]],
  [X_WITH_XINE, [99.43, 64.05]],
  [STRESSER, [7.86, 7.83]],
  [STRESSER_WITH_QUAKE, [26.71, 2.36]],
]);

const QUANTA_PER_SECOND = new Map<Subject, AtBothRates>([
  [EMACS, [22.36, 34.6]],
  [XINE, [470.67, 695.94]],
  [QUAKE, [187.88, 273.85]],
  [X_WITH_XINE, [71.35, 148.21]],
  [STRESSER, [28.81, 38.97]],
]);

function runOf(subject: Subject, hz: number): Measurement {
  return subject === STRESSER_WITH_QUAKE ? withStressers(subject.app, 1, LINUX, hz) : alone(subject.app, hz);
}

function cells<Line>(table: Map<Line, AtBothRates>, claim: (line: Line, hz: number, value: number) => Claim): Claim[] {
  return [...table].flatMap(([line, values]) => RATES.map((hz, column) => claim(line, hz, values[column]!)));
}

const table54 = [
  ...cells(BILLING_RATIOS, (subject, hz, ratio) => {
    // The typing rate was changed after this cell showed the keys beating against the ticks.
    const claim = subject === EMACS && hz === 100 ? calibrated : predicted;
    return claim('Table 5.4', `Billed over true time, ${subject.label} at ${hz} Hz`, billingRatio(ratio), () =>
      runOf(subject, hz).billingRatio(subject.task),
    );
  }),
  ...cells(MISSED_QUANTA_PERCENT, (subject, hz, percent) =>
    predicted('Table 5.4', `Quanta never billed, ${subject.label} at ${hz} Hz`, magnitude(percent, '%'), () =>
      percentWhere(runOf(subject, hz).quanta(subject.task), ({ billedTicks }) => billedTicks === 0),
    ),
  ),
];

/** The short wake-ups are fitted to the 100 Hz column. */
const table55 = cells(QUANTA_PER_SECOND, (subject, hz, rate) => {
  const claim = hz === 100 ? calibrated : predicted;
  return claim('Table 5.5', `Quanta a second, ${subject.label} at ${hz} Hz`, magnitude(rate, ''), () =>
    runOf(subject, hz).quantaPerSecond(subject.task),
  );
});

/** Xine's and X's costs are inputs, as is the sound server's at 100 Hz, and the idle loop gets what they leave. */
const table56 = cells(
  new Map<string, AtBothRates>([
    ['xine', [39.42, 40.42]],
    ['X', [20.1, 20.79]],
    ['idle', [31.46, 31.58]],
    ['other', [9.02, 7.21]],
  ]),
  (name, hz, percent) => {
    const claim = name === 'other' && hz === 1000 ? predicted : calibrated;
    return claim('Table 5.6', `CPU under Xine, ${name} at ${hz} Hz`, magnitude(percent, '%'), () => {
      const run = alone('xine', hz);
      if (name === 'idle') return run.idlePercent;
      if (name === 'other') return 100 - run.idlePercent - run.cpuPercent('xine') - run.cpuPercent('X');
      return run.cpuPercent(name);
    });
  },
);

const moviesQuantaMs = (hz: number): number[] => ['xine', 'X'].flatMap((name) => alone('xine', hz).quantaMs(name));
const medianBesideQuakeMs = (name: string): number => quantile(withStressers('quake', 1).quantaMs(name), 0.5);

const figure54 = [
  // These are all of X's fitted quanta but the 25 a second that draw a frame.
  calibrated('Figure 5.4', 'Quanta of X under a tenth of a tick, at 100 Hz', magnitude(68, '%'), () =>
    percentWhere(alone('xine', 100).quantaMs('X'), (lengthMs) => lengthMs < 1),
  ),
  predicted('Figure 5.4', 'Mean quantum of Xine and X, 1000 Hz over 100 Hz', reduced, () => {
    return mean(moviesQuantaMs(1000)) / mean(moviesQuantaMs(100));
  }),
  predicted('Figure 5.4', 'Longest quantum of Xine and X at 1000 Hz', magnitude(4, 'ms'), () =>
    Math.max(...moviesQuantaMs(1000)),
  ),
  calibrated('Figure 5.4', 'Median quantum of a lone stresser at 1000 Hz', magnitude(51, 'ms'), () =>
    quantile(alone('stresser').quantaMs('stresser'), 0.5),
  ),
  predicted('Figure 5.4', "Median quantum of a stresser beside Quake, over Quake's", similar, () => {
    return medianBesideQuakeMs('stresser') / medianBesideQuakeMs('quake');
  }),
];

/** The distinct pairs of length and bill, with lengths rounded to two digits. */
function billedAgainstLength(subject: Subject, hz: number): Datum[] {
  const points = new Map<string, Datum>();
  for (const { lengthNs, billedTicks } of runOf(subject, hz).quanta(subject.task)) {
    const x = Number(((lengthNs * hz) / 1e9).toPrecision(2));
    points.set(`${x} ${billedTicks}`, { x, y: billedTicks, series: subject.label, panel: `${hz} Hz` });
  }
  return [...points.values()];
}

export const billing: Experiment = {
  title: 'Clock rate, billing and effective quanta (§5.4, §5.6)',
  setup: 'Each application alone with the daemons on Linux, at 100 and 1000 Hz.',
  claims: [...table54, ...figure54, ...table55, ...table56],
  figures: [
    {
      name: 'figure-5.2',
      title: 'Figure 5.2: the length of a quantum, and what was billed for it',
      chart: () => ({
        kind: 'points',
        x: { title: 'effective quantum (ticks)' },
        y: { title: 'billed (ticks)' },
        legend: 'task',
        data: RATES.flatMap((hz) =>
          [QUAKE, XINE, X_WITH_XINE, EMACS].flatMap((subject) => billedAgainstLength(subject, hz)),
        ),
      }),
    },
    {
      name: 'figure-5.4',
      title: 'Figure 5.4: distribution of effective quanta',
      chart: () => ({
        kind: 'steps',
        x: { title: 'effective quantum (ms)', log: true },
        y: { title: 'quanta no longer than this (%)' },
        legend: 'task',
        data: RATES.flatMap((hz) =>
          SUBJECTS.flatMap((subject) =>
            distribution(runOf(subject, hz).quantaMs(subject.task)).map((point) => ({
              ...point,
              series: subject.label,
              panel: `${hz} Hz`,
            })),
          ),
        ),
      }),
    },
  ],
};
