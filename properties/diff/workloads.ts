import fc, { type Arbitrary } from 'fast-check';
import type { Scenario } from '../../scenarios/format/scenario.js';
import { weighted } from '../generators/actor.js';
import { assemble } from '../generators/assemble.js';
import { anyWorkload } from '../generators/index.js';
import { hogs, periodic, yielders } from '../generators/loads.js';
import { anyScheduling, type Scheduling } from '../generators/scheduling.js';
import { hardware } from '../generators/settings.js';
import { milliseconds, shortBurst } from '../generators/times.js';
import type { GeneratorContext, Workloads } from '../property.js';

/** A hog and a rival or two of its own class. With so few tasks, a turn that goes astray is a large part of a share. */
function fewRivals({ classes }: GeneratorContext): Arbitrary<Scenario> {
  const underTest: Arbitrary<Scheduling> = fc
    .constantFrom(...(classes.length > 0 ? classes : ['other']))
    .map((name) => ({ class: name }));
  const interrupter = periodic(fc.constant({ class: 'fifo', rtPriority: 50 }), shortBurst);
  const actors = weighted([3, underTest], [1, anyScheduling(classes)]).chain((shared) => {
    const same = fc.constant(shared);
    const rival = weighted([3, periodic(same, milliseconds(1, 40))], [2, periodic(same)], [2, yielders(same)]);
    return fc
      .tuple(hogs(same, 2), fc.array(rival, { minLength: 1, maxLength: 2 }), fc.array(interrupter, { maxLength: 1 }))
      .map((groups) => groups.flat());
  });
  const longestMs = fc.integer({ min: 1000, max: 4000 });
  return assemble({ actors, settings: hardware, hz: fc.constant(1000), longestMs, shortestMs: 500 });
}

export const diffWorkload: Workloads = {
  name: 'diff',
  arbitrary: (context) => fc.oneof(fewRivals(context), anyWorkload.arbitrary(context)),
};
