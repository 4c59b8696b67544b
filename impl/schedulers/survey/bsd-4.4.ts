import { defineTimeSharing } from '../time-sharing.js';
import { STACK_CLAIMS } from './claims.js';
import { DecayUsage, type Usage } from './decay-usage.js';

const USER_PRIORITY = 50;
const WORST_PRIORITY = 127;
const PRIORITIES_PER_QUEUE = 4;
const MOST_USAGE = 255;
const TICKS_PER_SAMPLE = 4;

/** §3.2: as UNIX, but usage is sampled at every fourth tick, and nice enters its decay. */
class Bsd extends DecayUsage {
  protected rank(entry: Usage): number {
    const priority = USER_PRIORITY + Math.floor(this.usage(entry) / 4) + 2 * entry.task.nice;
    return Math.floor(Math.min(priority, WORST_PRIORITY) / PRIORITIES_PER_QUEUE);
  }

  protected aged(entry: Usage, decay: number): number {
    return Math.max(0, decay * this.usage(entry) + (entry.wasRunnable ? entry.task.nice : 0));
  }

  protected chargedTicks(ticks: number, lastTick: number): number {
    const samples = Math.floor(lastTick / TICKS_PER_SAMPLE) - Math.floor((lastTick - ticks) / TICKS_PER_SAMPLE);
    return samples * TICKS_PER_SAMPLE;
  }

  protected override usage(entry: Usage): number {
    return Math.min(super.usage(entry), MOST_USAGE);
  }
}

export const bsd44 = defineTimeSharing({
  name: 'bsd-4.4',
  summary: '4.4BSD: decaying usage, sampled every four ticks, in 32 run queues',
  claims: STACK_CLAIMS,
  create: ({ hz }) => new Bsd(hz),
});
