import { InputError } from '../../impl/errors.js';
import { parseDurationNs } from '../format/duration.js';
import type { Duration } from '../format/scenario.js';
import type { TimeWindow } from './recording.js';

export interface TimeWindowFlags {
  readonly from?: Duration;
  readonly until?: Duration;
}

export function parseTimeWindow({ from, until }: TimeWindowFlags): TimeWindow {
  return { fromNs: parseFlag('--from', from), untilNs: parseFlag('--until', until) };
}

function parseFlag(flag: string, value: Duration | undefined): number | undefined {
  try {
    return value === undefined ? undefined : parseDurationNs(value);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${flag}: ${error.message}`) : error;
  }
}
