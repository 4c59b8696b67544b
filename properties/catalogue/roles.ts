import type { LoggedTask } from '../../impl/log/events.js';
import { connects, type Step, type Workload } from '../../impl/workload.js';
import type { Run } from '../property.js';

/** How a task stands to the user, as far as the scenario's text can tell. */
export interface Role {
  /** Some chain of shared channels, locks or forks, in any direction, links it to a client of X. */
  readonly isNearX: boolean;
  /** Information can flow from it to a client, or from a client to it. */
  readonly servesUser: boolean;
}

const CLIENT: Role = { isNearX: true, servesUser: true };
const SERVER_NODE = 'server';

type Flow = readonly [from: string, to: string];

function bothWays(a: string, b: string): Flow[] {
  return [
    [a, b],
    [b, a],
  ];
}

function flowsOf(step: Step, node: string, workload: Workload): Flow[] {
  if (step.kind === 'repeat') return step.steps.flatMap((inner) => flowsOf(inner, node, workload));
  if ('template' in step) {
    const template = workload.tasks.find((spec) => spec.name === step.template);
    return bothWays(node, `process ${template?.process}`);
  }
  if ('channel' in step) {
    const channel = `channel ${step.channel}`;
    // A full channel makes its sender wait for the receiver.
    if (workload.channelCapacities.has(step.channel)) return bothWays(node, channel);
    return [step.kind === 'send' ? [node, channel] : [channel, node]];
  }
  const shared = [
    'mutex' in step && `mutex ${step.mutex}`,
    'condition' in step && `condition ${step.condition}`,
    'semaphore' in step && `semaphore ${step.semaphore}`,
    'movie' in step && `movie ${step.movie}`,
    step.kind === 'barrier' && `barrier ${step.name}`,
  ];
  return shared.flatMap((name) => (name ? bothWays(node, name) : []));
}

function reachedFromServer(flows: readonly Flow[]): Set<string> {
  const targets = new Map<string, Set<string>>();
  for (const [from, to] of flows) targets.set(from, (targets.get(from) ?? new Set<string>()).add(to));
  const reached = new Set([SERVER_NODE]);
  for (const node of reached) for (const target of targets.get(node) ?? []) reached.add(target);
  return reached;
}

function rolesByProcess(workload: Workload): Map<string, Role> {
  const flows = workload.tasks.flatMap((spec) => {
    const node = `process ${spec.process}`;
    const own = spec.steps.flatMap((step) => flowsOf(step, node, workload));
    return connects(spec) ? [...own, ...bothWays(node, SERVER_NODE)] : own;
  });
  const reversed = flows.map(([from, to]): Flow => [to, from]);
  const [fed, feeding, near] = [flows, reversed, [...flows, ...reversed]].map(reachedFromServer);
  return new Map(
    workload.tasks.map(({ process }) => {
      const node = `process ${process}`;
      return [process, { isNearX: near!.has(node), servesUser: fed!.has(node) || feeding!.has(node) }];
    }),
  );
}

const analysed = new WeakMap<Workload, Map<string, Role>>();

/** The role of each task, from its `spawn` on. A child has its parent's. */
export function watchRoles(run: Run): (task: LoggedTask) => Role {
  const byProcess = analysed.get(run.workload) ?? rolesByProcess(run.workload);
  analysed.set(run.workload, byProcess);
  const roles: Role[] = [];
  run.on('spawn', ({ task, parent }) => {
    roles.push(task.process.isDisplayServer ? CLIENT : parent ? roles[parent.id]! : byProcess.get(task.process.name)!);
  });
  return (task) => roles[task.id]!;
}

/** By what it asked for, so that no scheduler can argue. */
export function outranksInteractive({ policy }: LoggedTask): boolean {
  return policy !== 'other' && policy !== 'idle';
}
