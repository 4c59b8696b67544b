import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { InputError } from '../../../impl/errors.js';
import { parseScenario } from '../../../scenarios/files/load.js';

export const everyStepText = readFileSync(new URL('every-step.yaml', import.meta.url), 'utf8');
export const everyStep = parseScenario(everyStepText, 'every-step.yaml').scenario;

export const rtAppText = `{
  /* A "producer", a consumer: and a helper. */
  "tasks": {
    "producer": {
      "priority": -5,
      "phases": {
        "burst": { "loop": 2, "run": 1000, "resume": "consumer", "timer": { "ref": "tick", "period": 10000 }, },
        "burst": { "run0": 500, "sem_post": "jobs", "sleep": 9500 },
      },
    },
    "consumer": { "policy": "SCHED_FIFO", "suspend", "run": 2000, "run": 250 },
    "helper": { "instance": 2, "delay": 3000, "sem_wait": "jobs", "runtime": 100 },
  },
  "global": { "duration": 1, "calibration": "CPU0" }
}`;

/** The message of the InputError that `action` must throw. */
export function refusal(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  assert.unreachable('it was accepted');
  return '';
}
