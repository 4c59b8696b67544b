// Sizes of the epoch and edge models, with what SPIN 6.5.2 counts on their Promela twins.
// The benchmark runs SPIN on each and fails if a count differs; the tests hold our checker to the small ones.

const epoch = (quanta, states, transitions, depth) => ({
  name: `epoch ${quanta.join(',')}`,
  model: 'epoch',
  bounds: { quanta },
  ranges: { counters: [0, 2 * Math.max(...quanta) - 1], queue: [0, quanta.length - 1], current: [-1, quanta.length] },
  defines: { TASKS: quanta.length, QUANTA: quanta.join() },
  spin: { states, transitions, depth },
});

const edges = (slots, peers, maxWeight, states, transitions, depth) => ({
  name: `edges ${slots} slots, ${peers} peers`,
  model: 'edges',
  bounds: { slots, peers, maxWeight },
  defines: { SLOTS: slots, PEERS: peers, MAX_WEIGHT: maxWeight },
  spin: { states, transitions, depth },
});

export const SMALL_EPOCH = epoch([3, 2, 2, 1], 52_572, 224_636, 12_443);
export const SMALL_EDGES = edges(4, 5, 3, 15_856, 154_671, 7236);
export const LARGE_EPOCH = epoch([3, 3, 3, 2, 1], 2_983_452, 13_213_632, 239_110);
export const LARGE_EDGES = edges(6, 7, 3, 5_751_670, 75_339_881, 2_047_913);
/** SPIN prints this one's transitions to eight digits only. */
export const HUGE_EPOCH = epoch([6, 5, 4, 4, 1], 27_824_036, 123_390_840, 1_613_166);
