import type { CpuContext, Timer } from '../scheduler.js';
import type { Agenda } from './agenda.js';
import type { Clock } from './clock.js';

/** Shorter delays would let a scheduler stall the simulation. */
const LEAST_DELAY_NS = 1000;
/** After the devices' interrupts of the same instant. */
const FIRST_ORDER = 2 ** 40;

/** Makes a scheduler's timers. `fire` must call back with the processor. */
export function schedulerTimers(
  clock: Clock,
  interrupts: Agenda,
  fire: (onFire: (context: CpuContext) => void) => void,
): (onFire: (context: CpuContext) => void) => Timer {
  let nextOrder = FIRST_ORDER;
  return (onFire) => {
    let pendingOrder: number | undefined;
    return {
      get isPending() {
        return pendingOrder !== undefined;
      },
      start(delayNs) {
        if (!(delayNs >= 0)) throw new Error(`cannot start a timer for ${delayNs} ns`);
        const order = nextOrder++;
        pendingOrder = order;
        interrupts.add(clock.nowNs + Math.max(LEAST_DELAY_NS, Math.ceil(delayNs)), order, () => {
          if (pendingOrder !== order) return;
          pendingOrder = undefined;
          fire(onFire);
        });
      },
      cancel() {
        pendingOrder = undefined;
      },
    };
  };
}
