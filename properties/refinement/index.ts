import { anyWorkload, desktopWorkload } from '../generators/index.js';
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

/** A property has one generator, and no generated run of `flow` is to go unfollowed. */
export const desktopRefinement = defineProperty({
  ...refinement,
  name: 'desktop-refinement',
  summary: 'The same as refinement, on the desktop workloads',
  workloads: desktopWorkload,
});
