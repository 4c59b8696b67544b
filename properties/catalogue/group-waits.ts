import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';
import { noteExposure } from './breakable.js';
import { type PeerGroup, type PeerGroups, type Service, serviceMeter } from './peer-groups.js';
import { ownNsOf, Waits } from './waits.js';
import { inMs, withClass } from './words.js';

export interface ServedGroup extends PeerGroup {
  readonly className: string;
  readonly service: Service;
}

export interface GroupWaitRules<Group> {
  readonly premise: string;
  /** What the rivals are called in a message. */
  readonly rivals: string;
  readonly declaration?: string;
  /** Called as a wait begins. The result gives the wait's bound at any later time. */
  boundFrom(task: LoggedTask, group: Group): () => number;
}

/** Bounds the service that a task's group gets during each of its waits. */
export function boundGroupWaits<Group extends ServedGroup>(
  run: Run,
  groups: PeerGroups<Group>,
  rules: GroupWaitRules<Group>,
): void {
  const waits = new Waits(run, {
    begin(task) {
      const group = groups.of(task);
      return group && { group, service: group.service.copy(), boundNs: rules.boundFrom(task, group) };
    },
    check({ task, sinceNs, mark }) {
      const servedNs = mark.group.service.sinceNs(mark.service);
      if (servedNs === 0) return;
      run.reached(rules.premise);
      const boundNs = mark.boundNs();
      if (servedNs <= boundNs) return;
      const message = `${withClass(task, mark.group.className)} waited while its ${rules.rivals} ran for ${inMs(servedNs)}; the bound is ${inMs(boundNs)}`;
      run.fail(message, { tasks: [task], sinceNs, kind: 'starved by peers' });
    },
    review(wait) {
      const { group, service, boundNs } = wait.mark;
      const rivalryNs = group.service.sinceNs(service) - ownNsOf(wait);
      if (rivalryNs <= 0) return;
      noteExposure(run, { className: group.className, rivalryNs, boundNs: boundNs(), declaration: rules.declaration });
    },
  });
  groups.onChange = (task, atNs) => waits.restart(task, atNs);
  const serviceIn = serviceMeter(run);
  run.whileTimePasses((span) => span.running && groups.of(span.running)?.service.add(serviceIn(span)));
}
