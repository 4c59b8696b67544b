const atBothRates = (quantity: string): string[] => [`${quantity} at 100 Hz`, `${quantity} at 1000 Hz`];
const tail = (setting: string): string => `95th percentile of latency, ${setting}`;

/** The rows that are known to miss, by quantity, under the likely reason. */
export const KNOWN_MISSES: readonly { readonly reason: string; readonly quantities: readonly string[] }[] = [
  {
    reason: 'The testbed ran daemons and KLogger, which took CPU time and cut quanta short. The model has none.',
    quantities: [
      ...atBothRates('Quanta never billed, stresser'),
      ...atBothRates('Quanta a second, stresser'),
      ...atBothRates('CPU under Xine, other'),
    ],
  },
  {
    reason:
      'The real programs also wake briefly for what the thesis does not describe, such as sound, key releases and ' +
      'small X requests. The models have only the work that it describes.',
    quantities: [
      ...atBothRates('Quanta a second, Emacs'),
      ...atBothRates('Quanta a second, Xine'),
      ...atBothRates('Quanta a second, X (with Xine)'),
      'Quanta a second, Quake at 1000 Hz',
      'Quanta never billed, Quake at 1000 Hz',
      'Quanta never billed, X (with Xine) at 1000 Hz',
      'Quanta of X under a tenth of a tick, at 100 Hz',
      "Voluntary switches, Quake's above its demo's",
    ],
  },
  {
    reason: "The model's mouse moves all the time, at one rate. A player's does not.",
    quantities: ['Quanta never billed, stresser (with Quake) at 100 Hz'],
  },
  {
    reason:
      'The thesis says 3 ticks a quantum, but its figures fit 2. With 2, switching takes 2.07% (published: 2.1%), ' +
      'and the longest waits of 2 and 8 CONT are 108 and 708 µs (published: 105 and 708).',
    quantities: ['Switching overhead at 20,000 Hz', tail('2 CONT at 20,000 Hz'), tail('8 CONT at 20,000 Hz')],
  },
  {
    reason:
      "Linux puts a woken task at the head of its queue, so it waits for one quantum at most. The stack's RR class " +
      'puts it at the tail, as POSIX asks. At 20,000 Hz the length of the quantum adds to this.',
    quantities: [
      '4% + 2 CPU at 100 Hz',
      '4% + 8 CPU at 100 Hz',
      '4% + 2 CPU at 20,000 Hz',
      '4% + 8 CPU at 20,000 Hz',
      '8 × 2% at 20,000 Hz',
      '2 × 8% at 20,000 Hz',
      '8 × 8% at 20,000 Hz',
    ].map(tail),
  },
  {
    reason: 'Chance: seeds 1 to 8 give from 7 to 20 ms.',
    quantities: [tail('2 × 8% at 100 Hz')],
  },
  {
    reason:
      '§6.3.1 gives MPlayer 14% of the CPU, while §6.1 gives a player and X 15% together. The model takes the first, ' +
      'so most frames take over 5 ms to decode.',
    quantities: ["CPU, MPlayer's over X's", 'Quanta under 5 ms, MPlayer'],
  },
  {
    reason: "By design: flow-fair keeps one tick in twenty for batch jobs, which is just the row's tolerance.",
    quantities: ['Growth of waiting share, the worst on flow-fair'],
  },
];
