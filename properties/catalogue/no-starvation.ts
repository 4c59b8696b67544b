import type { LoggedTask } from '../../impl/log/events.js';
import { anyWorkload } from '../generators/index.js';
import { defineProperty, type Run } from '../property.js';
import { carriesOver, epochRivalTicks, interactiveQuantumTicks, ordinaryQuantumTicks } from './bounds.js';
import { forbidIdling, forbidPassingOver, RESERVE } from './standing.js';
import { Waits } from './waits.js';
import { withClass } from './words.js';

const PEER_RAN = 'a task waited while a peer was billed';
const CLASSES_MET = 'tasks of different classes were runnable together';

/** The tasks of one class and real-time priority. All but `presentTicks` and `childTicks` only grow. */
class Peers {
  billedTicks = 0;
  /** What the members could be billed during one wait. */
  presentTicks = 0;
  enteredTicks = 0;
  forks = 0;
  /** The quanta of the forked members, now and at their peak. */
  childTicks = 0;
  peakChildTicks = 0;
}

interface Member {
  readonly peers: Peers;
  readonly quantumTicks: number;
  readonly allowanceTicks: number;
  readonly isChild: boolean;
}

function watchOwnClass(run: Run): void {
  const levels = new Map<string, Peers>();
  const members: (Member | undefined)[] = [];
  const isChild: boolean[] = [];
  const hasStarted: boolean[] = [];
  let requeued: LoggedTask | undefined;
  const topQuantumTicks = interactiveQuantumTicks(0, run.workload.hz);

  function leave(task: LoggedTask): void {
    const member = members[task.id];
    if (!member) return;
    member.peers.presentTicks -= member.allowanceTicks;
    if (member.isChild) member.peers.childTicks -= member.quantumTicks;
    members[task.id] = undefined;
  }

  /** A fork brings no ticks, only one more task to refill. Any other entry from outside brings a whole allowance. */
  function join(task: LoggedTask, byFork: boolean): void {
    const before = members[task.id];
    leave(task);
    if (task.class === 'fifo' || task.state === 'dead') return;
    const key = `${task.class} ${task.rtPriority}`;
    const peers = levels.get(key) ?? new Peers();
    levels.set(key, peers);
    const quantumTicks = task.class === 'interactive' ? topQuantumTicks : ordinaryQuantumTicks(run, task);
    const allowanceTicks = task.class === 'rr' ? quantumTicks : epochRivalTicks(quantumTicks, carriesOver(run));
    members[task.id] = { peers, quantumTicks, allowanceTicks, isChild: isChild[task.id]! };
    peers.presentTicks += allowanceTicks;
    if (byFork) peers.forks += 1;
    else peers.enteredTicks += Math.max(0, allowanceTicks - (before?.peers === peers ? before.allowanceTicks : 0));
    if (isChild[task.id]) peers.childTicks += quantumTicks;
    peers.peakChildTicks = Math.max(peers.peakChildTicks, peers.childTicks);
  }

  run.on('spawn', ({ parent }) => {
    members.push(undefined);
    hasStarted.push(false);
    isChild.push(parent !== undefined);
  });
  // At its first wake-up a task has the class and quantum that the scheduler gave it.
  run.on('wake', ({ task, cause }) => {
    if (!hasStarted[task.id]) join(task, cause === 'fork');
    hasStarted[task.id] = true;
  });
  // Likewise after sched_setparam, once the decision that follows it is logged.
  run.on('setparam', ({ task }) => (requeued = task));
  run.on('pick', () => {
    if (requeued) join(requeued, false);
    requeued = undefined;
  });
  run.on('exit', ({ task }) => leave(task));

  const waits = new Waits(run, {
    begin(task) {
      const member = members[task.id];
      if (!member) return undefined;
      const { billedTicks, presentTicks, enteredTicks, forks } = member.peers;
      return {
        peers: member.peers,
        billedTicks,
        forks,
        slackTicks: presentTicks - member.allowanceTicks - enteredTicks,
      };
    },
    check({ task, sinceNs, mark }) {
      const { peers } = mark;
      const billedTicks = peers.billedTicks - mark.billedTicks;
      if (billedTicks === 0) return;
      run.reached(PEER_RAN);
      const boundTicks = mark.slackTicks + peers.enteredTicks + (peers.forks > mark.forks ? peers.peakChildTicks : 0);
      if (billedTicks <= boundTicks) return;
      const message = `${withClass(task)} waited while its peers were billed ${billedTicks} ticks; the bound is ${boundTicks}`;
      run.fail(message, { tasks: [task], sinceNs, kind: 'starved by peers' });
    },
  });

  run.on('class', ({ task, from, to, atNs }) => {
    if (from === RESERVE || to === RESERVE || task === requeued || !hasStarted[task.id]) return;
    join(task, false);
    waits.restart(task, atNs);
  });
  run.on('elapse', ({ task, billedTicks }) => {
    const member = task && members[task.id];
    if (member && task.class !== RESERVE) member.peers.billedTicks += billedTicks;
  });
}

/** §7.6 and §8.3.3: epochs keep a task from starving among its peers. FIFO makes no such promise. */
export const noStarvation = defineProperty({
  name: 'no-starvation',
  summary: 'A runnable task runs within a bounded number of ticks billed to its peers, and is never passed over',
  workloads: anyWorkload,
  premises: [PEER_RAN, CLASSES_MET],
  watch(run) {
    watchOwnClass(run);
    forbidPassingOver(run, CLASSES_MET);
    forbidIdling(run, 'a task was runnable');
  },
});
