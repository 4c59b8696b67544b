import { anyWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { follow, PREMISES } from './follow.js';

/** Holds only for `flow`, the scheduler that the models specify. */
export const refinement = defineProperty({
  name: 'refinement',
  summary: 'Every step of the run is one that the four models allow',
  workloads: anyWorkload,
  premises: Object.values(PREMISES),
  watch: follow,
});
