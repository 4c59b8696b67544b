import { calibrated, type Chart, type Experiment, predicted } from './experiment.js';
import { measure } from './measurement.js';
import { distribution, percentWhere, quantile } from './numbers.js';
import {
  alone,
  appTask,
  BUILD,
  EMACS,
  MPLAYER,
  OPEN_OFFICE,
  QUAKE,
  QUAKE_DEMO,
  STRESSER,
  type Subject,
  testbed,
  X_WITH_XINE,
  XINE,
} from './testbed.js';
import { almostAll, magnitude, shareRisesSlightly, similar, stated } from './tolerances.js';

const SUBJECTS = [EMACS, OPEN_OFFICE, MPLAYER, XINE, X_WITH_XINE, QUAKE, QUAKE_DEMO, BUILD, STRESSER];

const cpuPercent = ({ app, task }: Subject): number => alone(app).cpuPercent(task);
const voluntaryPercent = ({ app, task }: Subject): number => alone(app).voluntaryPercent(task);
const quantaMs = ({ app, task }: Subject): number[] => alone(app).quantaMs(task);

const figure61 = [
  calibrated('Figure 6.1', 'CPU, Emacs', magnitude(0.17, '%'), () => cpuPercent(EMACS)),
  calibrated('Figure 6.1', 'CPU, OpenOffice', magnitude(2.6, '%'), () => cpuPercent(OPEN_OFFICE)),
  calibrated('Figure 6.1', 'CPU, MPlayer', magnitude(14, '%'), () => cpuPercent(MPLAYER)),
  calibrated('Figure 6.1', "CPU, MPlayer's over X's", magnitude(2, '×'), () => {
    return cpuPercent(MPLAYER) / alone('mplayer').cpuPercent('X');
  }),
  calibrated('Figure 6.1', 'CPU, Xine and X at normal size', magnitude(15, '%'), () => {
    const run = measure(testbed([appTask('xine', { zoom: 1 })]));
    return run.cpuPercent('xine') + run.cpuPercent('X');
  }),
  calibrated('Figure 6.1', 'CPU, kernel build', almostAll, () => cpuPercent(BUILD)),
];

/** The editors' and the compiler's bursts are inputs, and under 5 ms. The others' are longer, unless interrupted. */
const figure62 = [
  ...[EMACS, OPEN_OFFICE, BUILD, MPLAYER, XINE, X_WITH_XINE].map((subject) => {
    const claim = [EMACS, OPEN_OFFICE, BUILD].includes(subject) ? calibrated : predicted;
    return claim('Figure 6.2', `Quanta under 5 ms, ${subject.label}`, almostAll, () =>
      percentWhere(quantaMs(subject), (lengthMs) => lengthMs < 5),
    );
  }),
  predicted(
    'Figure 6.2',
    "Median quantum, Quake's over its demo's",
    stated('immensely less', '×', { max: 0.2 }),
    () => {
      return quantile(quantaMs(QUAKE), 0.5) / quantile(quantaMs(QUAKE_DEMO), 0.5);
    },
  ),
];

const figure68 = [
  predicted('Figure 6.8', "Voluntary switches, Quake's above its demo's", shareRisesSlightly, () => {
    return voluntaryPercent(QUAKE) - voluntaryPercent(QUAKE_DEMO);
  }),
  predicted('Figure 6.8', "Voluntary switches, Xine's share over the build's", similar, () => {
    return voluntaryPercent(XINE) / voluntaryPercent(BUILD);
  }),
];

function barsOf(title: string, percentOf: (subject: Subject) => number): Chart {
  return {
    kind: 'bars',
    x: { title, domain: [0, 100] },
    y: { title: 'task' },
    data: SUBJECTS.map((subject) => ({ x: percentOf(subject), y: subject.label })),
  };
}

export const consumption: Experiment = {
  title: 'CPU use does not tell interactive from batch (§6.1, §6.2, §6.4)',
  setup: 'Each application alone on Linux at 1000 Hz.',
  claims: [...figure61, ...figure62, ...figure68],
  figures: [
    { name: 'figure-6.1', title: 'Figure 6.1: CPU use', chart: () => barsOf('CPU (%)', cpuPercent) },
    {
      name: 'figure-6.2',
      title: 'Figure 6.2: distribution of effective quanta',
      chart: () => ({
        kind: 'steps',
        x: { title: 'effective quantum (ms)', log: true },
        y: { title: 'quanta no longer than this (%)' },
        legend: 'task',
        data: SUBJECTS.flatMap((subject) =>
          distribution(quantaMs(subject)).map((point) => ({ ...point, series: subject.label })),
        ),
      }),
    },
    {
      name: 'figure-6.8',
      title: 'Figure 6.8: why quanta end',
      chart: () => barsOf('voluntary switches (%)', voluntaryPercent),
    },
  ],
};
