import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runMachine } from '../../../../impl/machine/run.js';
import { surveyedSchedulers } from '../../../../impl/schedulers/survey/index.js';
import { anyWorkload, workloadAt } from '../../../../properties/generators/index.js';
import { compileScenario } from '../../../../scenarios/format/compile.js';

function decisions(workload, scheduler, skipTicks) {
  const lines = [];
  const note = ({ type, atNs, next, task, billedTicks }) =>
    lines.push([type, atNs, (next ?? task)?.id, billedTicks].join());
  runMachine(workload, scheduler, [(log) => log.onAny(note)], { skipTicks });
  return lines.join('\n');
}

for (const scheduler of surveyedSchedulers) {
  test(`${scheduler.name} gives the same log with and without tick skipping`, () => {
    for (let index = 0; index < Number(process.env.SKIPPING_RUNS ?? 10); index++) {
      const workload = compileScenario(workloadAt(anyWorkload, { classes: [] }, 1, index).value);
      assert.ok(decisions(workload, scheduler, true) === decisions(workload, scheduler, false), `workload ${index}`);
    }
  });
}

test.run();
