import { anyWorkload } from '../generators/index.js';
import { defineProperty, type Run } from '../property.js';
import { breakableInOwnClasses } from './breakable.js';
import { boundEpochWaits } from './epoch-waits.js';
import { boundGroupWaits } from './group-waits.js';
import { forbidPassingOver } from './passing-over.js';
import { forbidIdling } from './standing.js';
import { weightedGroups } from './weighted-group.js';

const PEER_RAN = 'a task waited while a peer was billed';
const CLASSES_MET = 'tasks of different classes were runnable together';

function boundWeightedWaits(run: Run): void {
  if ([...run.declared.terms.values()].every(({ epochs }) => epochs)) return;
  const groups = weightedGroups(run, ({ epochs }) => !epochs);
  boundGroupWaits(run, groups, {
    premise: PEER_RAN,
    rivals: 'peers',
    declaration: 'contract',
    boundFrom: (task, group) => () => group.waitBoundNs(task),
  });
}

/** §7.6 and §8.3.3: epochs keep a task from starving among its peers, and so does a contract. FIFO promises nothing. */
export const noStarvation = defineProperty({
  name: 'no-starvation',
  summary: 'A runnable task runs within a bounded number of ticks billed to its peers, and is never passed over',
  workloads: anyWorkload,
  premises: [PEER_RAN, CLASSES_MET],
  premisesFor: breakableInOwnClasses,
  watch(run) {
    boundEpochWaits(run, PEER_RAN);
    boundWeightedWaits(run);
    forbidPassingOver(run, CLASSES_MET);
    forbidIdling(run, 'a task was runnable');
  },
});
