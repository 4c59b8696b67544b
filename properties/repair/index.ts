import type { PropertyDefinition } from '../property.js';
import { lentLevels } from './lent-levels.js';
import { pickOrder } from './pick-order.js';
import { reserveSlices } from './reserve-slices.js';

/** The rules of `flow-fair` (docs/findings.md), restated over the log. They share no code or constant with it. */
export const repairProperties: readonly PropertyDefinition[] = [lentLevels, reserveSlices, pickOrder];
