import fc, { type Arbitrary } from 'fast-check';
import { formatDuration } from '../../../scenarios/format/duration.js';
import type { ScenarioStep, ScenarioTask } from '../../../scenarios/format/scenario.js';
import { type Actor, defined, oneIn, perSecond, rarely, weighted } from '../../generators/actor.js';
import { window } from '../../generators/screen.js';
import { moment, text } from '../../generators/times.js';
import { DRAW, scheduling, tie, work } from './parts.js';

const member = fc.record({
  work,
  scheduling,
  ties: fc.array(tie, { maxLength: 3 }),
  inbox: fc.constantFrom<ScenarioStep[][]>(
    [],
    [],
    [{ receive: 'a' }],
    [{ receive: 'b' }],
    [{ poll: 'a' }],
    [{ acquire: 'jobs' }],
  ),
  process: fc.constantFrom('own', 'own', 'own', 'client', 'helpers'),
  start: rarely(4, moment),
  loop: rarely(8, fc.integer({ min: 1, max: 10 })),
});

const client = fc.record({
  window,
  work,
  ties: fc.array(tie, { maxLength: 3 }),
  inbox: weighted<ScenarioStep[]>(
    [4, fc.constant([{ receive: 'input' }])],
    [1, fc.constantFrom([{ poll: 'input' }], [])],
  ),
  output: fc.constantFrom<ScenarioStep[][]>([DRAW], [DRAW, { sync: true }], []),
  remote: rarely(12, fc.constant(true)),
  keysPerSecond: fc.constantFrom(1, 3, 7, 20, 45),
  from: rarely(3, moment),
  stopsTyping: oneIn(3),
});

/** A client that is typed at, and tasks of any class that pass it work, share its locks and wait for each other. */
export const team: Arbitrary<Actor> = fc
  .record({ client, members: fc.array(member, { minLength: 1, maxLength: 4 }), childWork: work })
  .map(({ client: head, members, childWork }) => (stage) => {
    const name = `client${stage.id}`;
    const stepsOf = (task: Pick<typeof head, 'inbox' | 'work' | 'ties'>): ScenarioStep[] => [
      ...task.inbox,
      { run: text(task.work, stage) },
      ...task.ties.flatMap((steps) => steps(stage)),
    ];
    const tasks: ScenarioTask[] = [
      defined({ name, window: head.window, remote: head.remote, steps: [...stepsOf(head), ...head.output] }),
      ...members.map((task, index) =>
        defined({
          name: `member${stage.id}.${index + 1}`,
          process: task.process === 'own' ? undefined : `${task.process}${stage.id}`,
          ...task.scheduling,
          start: task.start && text(task.start, stage),
          loop: task.loop,
          steps: stepsOf(task),
        }),
      ),
      { name: `child${stage.id}`, template: true, loop: false, steps: [{ run: text(childWork, stage) }] },
    ];
    const fromNs = head.from?.(stage) ?? 0;
    const until = head.stopsTyping ? formatDuration(fromNs + 1.1e9) : undefined;
    const briefestNs = Math.min(...[head, ...members].map((task) => task.work(stage)));
    return {
      tasks,
      input: [defined({ to: name, rate: head.keysPerSecond, from: formatDuration(fromNs), until })],
      stepsPerSecond: 10 * head.keysPerSecond + perSecond(3, briefestNs),
    };
  });
