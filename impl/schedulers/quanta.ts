import type { Contract } from '../contract.js';

/** §8.3.3: 200 ticks at 1000 Hz. */
const TOP_QUANTUM_MS = 200;
const LEAST_QUANTUM_MS = 2;

/** §5.6 */
export const TESTBED_QUANTUM_MS = 50;

/** An interactive quantum: halved for each priority level, down to a floor. */
export function levelQuantumTicks(level: number, hz: number): number {
  const quantumMs = Math.max(LEAST_QUANTUM_MS, Math.floor(TOP_QUANTUM_MS / 2 ** level));
  return Math.max(1, Math.floor((quantumMs * hz) / 1000));
}

/** Linux's quantum: linear in 20 − nice, `baseMs` plus one tick at nice 0. */
export function niceQuantumTicks(nice: number, hz: number, baseMs: number = TESTBED_QUANTUM_MS): number {
  return Math.floor((baseMs * hz * (20 - nice)) / 20_000) + 1;
}

/** Each epoch gives a task its quantum, so the quanta are the weights. */
export function epochContract(quantumTicks: (nice: number) => number, hz: number): Contract {
  return { sliceMs: (quantumTicks(0) * 1000) / hz, weights: quantumTicks, epochs: true, classes: ['other'] };
}
