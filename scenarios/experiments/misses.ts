const atBothRates = (quantity: string): string[] => [`${quantity} at 100 Hz`, `${quantity} at 1000 Hz`];
const fastTail = (load: string): string => `95th percentile of latency, ${load} at 20,000 Hz`;

/** The rows that are known to miss, by quantity, under the likely reason. */
export const KNOWN_MISSES: readonly { readonly reason: string; readonly quantities: readonly string[] }[] = [
  {
    reason:
      "The model's daemons wake singly and on ticks. Real ones come in bursts and wait for the disk, which would " +
      'leave more quanta whole, and make some too short to be billed.',
    quantities: [
      ...atBothRates('Quanta never billed, stresser'),
      'Median quantum of a lone stresser at 1000 Hz',
      "Median quantum, Quake's over its demo's",
    ],
  },
  {
    reason:
      'Emacs and Quake woke far more often at 1000 Hz than at 100 Hz, which suggests short timers. ' +
      'The models add only input events, whose rate does not depend on the clock.',
    quantities: [
      'Quanta a second, Emacs at 1000 Hz',
      'Quanta never billed, Emacs at 1000 Hz',
      'Quanta a second, Quake at 1000 Hz',
      'Quanta never billed, Quake at 1000 Hz',
    ],
  },
  {
    reason: "The model's mouse moves all the time, at one rate, and its Quake never calls on X.",
    quantities: [
      ...atBothRates('Quanta never billed, stresser (with Quake)'),
      "Voluntary switches, Quake's above its demo's",
    ],
  },
  {
    reason: "Xine's sound and panel are guesses. Fitted at 100 Hz, they do more at 1000 Hz than the testbed's did.",
    quantities: ['Quanta a second, X (with Xine) at 1000 Hz', 'CPU under Xine, other at 1000 Hz'],
  },
  {
    reason: 'Latencies come in steps of a tick, 50 µs, and this one is a step too high. The cause is not known.',
    quantities: ['2 CONT', '8 × 2%', '2 × 8%', '8 × 8%'].map(fastTail),
  },
  {
    reason:
      '§6.3.1 gives MPlayer 14% of the CPU, while §6.1 gives a player and X 15% together. The model takes the first, ' +
      'so most frames take over 5 ms to decode.',
    quantities: ["CPU, MPlayer's over X's", 'Quanta under 5 ms, MPlayer'],
  },
];
