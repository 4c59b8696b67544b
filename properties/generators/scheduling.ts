import fc, { type Arbitrary } from 'fast-check';
import type { ScenarioTask } from '../../scenarios/format/scenario.js';
import type { GeneratorContext } from '../property.js';
import { defined, rarely, weighted } from './actor.js';

export type Scheduling = Pick<ScenarioTask, 'class' | 'rtPriority' | 'nice'>;

/** Few values, so that equals and neighbours meet. */
const rtPriority = weighted(
  [5, fc.constant(1)],
  [2, fc.integer({ min: 2, max: 3 })],
  [1, fc.integer({ min: 1, max: 99 })],
);

const nice = rarely(3, fc.integer({ min: -20, max: 19 }));

export const ordinary: Arbitrary<Scheduling> = fc.record({ nice }).map(defined);

/** Any class, with the plug-in classes as likely as all the others together. */
export function anyScheduling(plugInClasses: readonly string[]): Arbitrary<Scheduling> {
  const standard = weighted<Scheduling>(
    [3, fc.record({ class: fc.constant('other'), nice })],
    [3, fc.record({ class: fc.constant('rr'), rtPriority, nice })],
    [2, fc.record({ class: fc.constant('fifo'), rtPriority })],
    [2, fc.record({ class: fc.constantFrom('kthread', 'idle'), nice })],
  );
  if (plugInClasses.length === 0) return standard.map(defined);
  return fc.oneof(standard, fc.record({ class: fc.constantFrom(...plugInClasses), nice })).map(defined);
}

/** A class in which tasks take turns: mostly one that a plug-in decides, or else OTHER. */
export function contestedScheduling({ classes, replaced = [] }: GeneratorContext): Arbitrary<Scheduling> {
  const standard = fc.constantFrom('other', 'other', 'other', 'rr', 'rr', 'kthread', 'idle');
  const own = [...classes, ...replaced];
  const name = own.length > 0 ? weighted([4, fc.constantFrom(...own)], [1, standard]) : standard;
  return fc
    .record({ class: name, nice: rarely(5, fc.integer({ min: -20, max: 19 })) })
    .map((chosen) => defined({ ...chosen, rtPriority: ['rr', 'fifo'].includes(chosen.class) ? 1 : undefined }));
}
