import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { PREMISES } from '../refinement/follow.js';
import { refinement } from '../refinement/index.js';

/** Only here do clients exec, exit and share their connections often enough to try the ratings' rules. */
export const machineRefinement = defineProperty({
  ...refinement,
  name: 'machine-refinement',
  summary: "The same as refinement, on the machine's workloads",
  workloads: machineWorkload,
  premises: [PREMISES.decay],
});
