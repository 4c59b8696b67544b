import { defineTimeSharing } from '../time-sharing.js';
import { STACK_CLAIMS } from './claims.js';
import { DecayUsage, type Usage } from './decay-usage.js';

/** §3.1. The base is left out: it only sets kernel mode apart, and tasks here spend no time in it. */
class Unix extends DecayUsage {
  protected rank(entry: Usage): number {
    return entry.task.nice + Math.floor(this.usage(entry));
  }

  protected aged(entry: Usage, decay: number): number {
    return decay * this.usage(entry);
  }

  protected chargedTicks(ticks: number): number {
    return ticks;
  }
}

export const unix = defineTimeSharing({
  name: 'unix',
  summary: 'Traditional UNIX: priority is nice plus CPU usage, which decays with the load',
  claims: STACK_CLAIMS,
  create: ({ hz }) => new Unix(hz),
});
