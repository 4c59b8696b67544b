import type { Observer } from '../../impl/log/events.js';
import type { Scenario, ScenarioTask } from '../format/scenario.js';
import { simulate } from '../simulate.js';
import { daemons } from './background.js';
import { calibrated, type Experiment, predicted } from './experiment.js';
import { FITTED } from './fitted.js';
import { measure, oncePerScenario } from './measurement.js';
import { distribution, percentWhere, quantile } from './numbers.js';
import { flowWithTestbedRoundRobin } from './testbed-round-robin.js';
import { appTask, KERNEL_OVERHEADS } from './testbed.js';
import { almostAll, magnitude, signalLatency } from './tolerances.js';

const SLOW_HZ = 100;
const FAST_HZ = 20_000;
const RATES = [SLOW_HZ, FAST_HZ] as const;
const PERCENTILES = [90, 95, 99, 100];
/** A line's four tails are one distribution, so only one is scored. The thesis puts the farthest down to daemons. */
const SCORED_PERCENTILE = 95;

/** `share` of the time until its alarm is what each process computes for. */
export interface AlarmLoad {
  readonly processes: number;
  readonly share: number;
  readonly stressers?: number;
}

type TailsUs = readonly number[];

// prettier-ignore
const TABLE_5_7: readonly (readonly [label: string, load: AlarmLoad, slow: TailsUs, fast: TailsUs])[] = [
  ['2 BLK', { processes: 2, share: 0 }, [5, 8, 11, 40], [13, 14, 21, 23]],
  ['8 BLK', { processes: 8, share: 0 }, [5, 12, 22, 420], [7, 9, 13, 25]],
  ['2 CONT', { processes: 2, share: 1 }, [50003, 60003, 60004, 160006], [50, 53, 102, 105]],
  ['8 CONT', { processes: 8, share: 1 }, [370014, 400014, 420015, 740025], [606, 606, 706, 708]],
  ['2 × 2%', { processes: 2, share: 0.02 }, [6, 9, 9193, 19153], [13, 15, 23, 837]],
  ['8 × 2%', { processes: 8, share: 0.02 }, [2910, 8419, 17940, 32944], [12, 52, 53, 1809]],
  ['2 × 8%', { processes: 2, share: 0.08 }, [9, 12431, 39512, 60003], [14, 19, 53, 3797]],
  ['8 × 8%', { processes: 8, share: 0.08 }, [40003, 60005, 130006, 294291], [53, 53, 54, 37328]],
  ['4% + 2 CPU', { processes: 1, share: 0.04, stressers: 2 }, [50003, 50003, 50004, 50005], [55, 56, 200, 256]],
  ['4% + 8 CPU', { processes: 1, share: 0.04, stressers: 8 }, [50003, 50003, 170014, 280010], [56, 57, 59, 856]],
];

/** On the stack's RR class, which rotates as the thesis describes and stock 2.4.8's does not. */
export function alarmScenario({ processes, share, stressers = 0 }: AlarmLoad, hz: number): Scenario {
  const steps = [{ alarm: { min: '1ms', max: '1s' } }, { runForAlarm: share }, { pause: true as const }];
  const tasks: ScenarioTask[] = [{ name: 'process', class: 'rr', count: processes, steps }];
  if (stressers > 0) tasks.push({ ...appTask('stresser'), class: 'rr', count: stressers });
  tasks.push(daemons());
  // A quantum is one tick more than this. 250 s is time for about 500 alarms each.
  const options = { quantumMs: hz === SLOW_HZ ? 50 : ((FITTED.fastQuantumTicks - 1) * 1000) / hz };
  return { scheduler: 'flow', hz, duration: '250s', overheads: KERNEL_OVERHEADS, options, tasks };
}

/** Latency runs from the tick that sends the signal: the thesis's 5 µs at 100 Hz cannot include waiting for the tick. */
export const runAlarms = oncePerScenario((scenario) => {
  const latenciesUs: number[] = [];
  const observe: Observer = (log) => log.on('alarm', ({ atNs, firedNs }) => latenciesUs.push((atNs - firedNs) / 1000));
  const { overheadNs, durationNs } = simulate(scenario, { observers: [observe], plugins: [flowWithTestbedRoundRobin] });
  return { latenciesUs: latenciesUs.sort((a, b) => a - b), overheadPercent: (100 * overheadNs) / durationNs };
});

const latenciesUs = (load: AlarmLoad, hz: number): number[] => runAlarms(alarmScenario(load, hz)).latenciesUs;
const continuous = (processes: number): AlarmLoad => ({ processes, share: 1 });

function tickOverheadPercent(hz: number): number {
  return measure({ hz, duration: '1s', overheads: KERNEL_OVERHEADS, tasks: [appTask('stresser')] }).overheadPercent;
}

const overheads = [
  calibrated('§5.3', 'Clock overhead at 100 Hz', magnitude(0.07, '%'), () => tickOverheadPercent(100)),
  calibrated('§5.3', 'Clock overhead at 1000 Hz', magnitude(0.7, '%'), () => tickOverheadPercent(1000)),
  calibrated('§5.7', 'Clock overhead at 20,000 Hz', magnitude(11.7, '%'), () => tickOverheadPercent(FAST_HZ)),
  calibrated('§5.7', 'Switching overhead at 20,000 Hz', magnitude(2.1, '%'), () => {
    return runAlarms(alarmScenario(continuous(8), FAST_HZ)).overheadPercent - tickOverheadPercent(FAST_HZ);
  }),
];

const figure55 = [
  ...[
    { processes: 2, percent: 53 },
    { processes: 4, percent: 30 },
    { processes: 8, percent: 16 },
  ].map(({ processes, percent }) =>
    predicted('Figure 5.5', `Signals within a tick, ${processes} CONT at 100 Hz`, magnitude(percent, '%'), () =>
      percentWhere(latenciesUs(continuous(processes), SLOW_HZ), (latencyUs) => latencyUs < 10_000),
    ),
  ),
  predicted('Figure 5.5', 'Longest wait, 8 CONT at 100 Hz', magnitude(420, 'ms'), () => {
    return quantile(latenciesUs(continuous(8), SLOW_HZ), 1) / 1000;
  }),
  // Seven fitted quanta are under 1 ms.
  calibrated('Figure 5.5', 'Signals within 1 ms, 8 CONT at 20,000 Hz', almostAll, () =>
    percentWhere(latenciesUs(continuous(8), FAST_HZ), (latencyUs) => latencyUs < 1000),
  ),
];

const tails = TABLE_5_7.flatMap(([label, load, ...byRate]) =>
  RATES.flatMap((hz, column) =>
    PERCENTILES.map((percentile, index) => ({
      setting: `${label} at ${hz.toLocaleString('en-US')} Hz`,
      hz,
      percentile,
      publishedUs: byRate[column]![index]!,
      simulatedUs: () => quantile(latenciesUs(load, hz), percentile / 100),
    })),
  ),
);

/** The first set the place of a woken task. The others follow from that, or from the fitted quantum. */
const CALIBRATED_SETTINGS = ['4% + 8 CPU at 100 Hz', '4% + 2 CPU at 100 Hz', '8 CONT at 20,000 Hz'];

const table57 = tails
  .filter(({ percentile }) => percentile === SCORED_PERCENTILE)
  .map(({ setting, publishedUs, simulatedUs }) => {
    const claim = CALIBRATED_SETTINGS.includes(setting) ? calibrated : predicted;
    return claim('Table 5.7', `95th percentile of latency, ${setting}`, signalLatency(publishedUs), simulatedUs);
  });

export const alarms: Experiment = {
  title: 'Overheads and the delivery of alarms (§5.3, §5.7)',
  setup:
    'Round-robin processes set alarms of 1 ms to 1 s. Meanwhile they block (BLK), compute for a share of the time, ' +
    'or compute throughout (CONT). Quanta are 6 ticks at 100 Hz. At 20,000 Hz they are 2, which fits the ' +
    "thesis's figures, though its text says 3. A woken process goes ahead of those that wait.",
  claims: [...overheads, ...figure55, ...table57],
  figures: [
    {
      name: 'figure-5.5',
      title: 'Figure 5.5: distribution of alarm latencies, for processes that compute throughout',
      chart: () => ({
        kind: 'steps',
        x: { title: 'latency (ms)' },
        y: { title: 'signals no later than this (%)' },
        legend: 'processes',
        data: RATES.flatMap((hz) =>
          [1, 2, 4, 8].flatMap((series) =>
            distribution(latenciesUs(continuous(series), hz)).map(({ x, y }) => {
              return { x: x / 1000, y, series, panel: `${hz} Hz` };
            }),
          ),
        ),
      }),
    },
    {
      name: 'table-5.7',
      title: 'Table 5.7: all 80 tails, simulated against published',
      chart: () => ({
        kind: 'points',
        x: { title: 'published (µs)', log: true, domain: [1, 1e6] },
        y: { title: 'simulated (µs)', log: true, domain: [1, 1e6] },
        legend: 'percentile',
        data: tails.map(({ setting, hz, percentile, publishedUs, simulatedUs }) => {
          return { x: publishedUs, y: simulatedUs(), series: percentile, panel: `${hz} Hz`, label: setting };
        }),
      }),
    },
  ],
};
