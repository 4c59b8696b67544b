import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { wholeContextOf, workloadAt } from '../../../properties/generators/index.js';
import { judge } from '../../../properties/judge.js';
import { mutated } from '../../../properties/mutants/mutant.js';
import { repairRuleMutants } from '../../../properties/mutants/repair-rules.js';
import { repairProperties } from '../../../properties/repair/index.js';
import { repairWorkload } from '../../../properties/repair/workloads.js';
import { compileScenario } from '../../../scenarios/format/compile.js';
import { validateScenario } from '../../../scenarios/format/validate.js';
import { DRAW, hog, once, scheduler, WINDOW } from '../../support/machine.js';

const flowFair = scheduler('flow-fair');
const scenarios = Array.from(
  { length: 80 },
  (_, index) => workloadAt(repairWorkload, wholeContextOf(flowFair), 2, index).value,
);

function violations(scenario, definition = flowFair) {
  return judge(compileScenario(scenario), definition, repairProperties).flatMap(({ violation }) => violation ?? []);
}

test('the workloads are valid, and flow-fair keeps its rules on them', () => {
  for (const scenario of scenarios) assert.equal(violations(validateScenario(scenario)), []);
});

for (const mutant of repairRuleMutants) {
  test(`${mutant.name} breaks ${mutant.target}`, () => {
    const { scheduler: faulty } = mutated(mutant);
    const breaks = (scenario) => violations(scenario, faulty).some(({ property }) => property === mutant.target);
    assert.ok(scenarios.some(breaks));
  });
}

const asker = { name: 'asker', window: WINDOW, steps: [{ receive: 'input' }, { send: 'ask' }, { receive: 'reply' }] };
const idleServer = (work) => ({
  name: 'server',
  class: 'idle',
  steps: [{ receive: 'ask' }, { run: work }, { send: 'reply' }],
});

const corners = {
  'a slice falls due on a clock tick, also after the CPU was idle': {
    tasks: [
      once(
        'client',
        [
          { receive: 'input' },
          { disk: '500us' },
          { run: '18700us' },
          { run: '400us' },
          { sleep: '5ms' },
          { run: '950us' },
          { run: '5ms' },
        ],
        { window: WINDOW },
      ),
      once('batch', [{ run: '650us' }, { sleep: '5ms' }, { run: '5ms' }]),
    ],
    input: [{ at: '0s' }],
  },
  'a loan takes in a thread that started after its process was promoted': {
    tasks: [
      { name: 'client', window: WINDOW, steps: [DRAW, { sync: true }, { run: '5ms' }] },
      hog('late', { process: 'client', start: '20ms' }),
    ],
  },
  'an IDLE task gets no fresh quantum while its class is out of the stack': {
    tasks: [asker, idleServer('5ms')],
    input: [{ rate: 50 }],
    stack: [{ at: '0s', remove: 'idle' }],
  },
  'an IDLE task keeps its place in OTHER when INTERACTIVE goes too': {
    tasks: [asker, idleServer('1s'), hog('thread', { process: 'asker' })],
    input: [{ at: '0s' }],
    stack: [
      { at: '0s', remove: 'idle' },
      { at: '500us', remove: 'interactive' },
    ],
  },
  'inserting INTERACTIVE when it is there promotes nobody': {
    tasks: [
      once('client', [{ sync: true }, { run: '50ms' }], { window: WINDOW }),
      hog('late', { process: 'client', start: '10ms' }),
    ],
    stack: [
      { at: '0s', insert: 'interactive' },
      { at: '15ms', insert: 'interactive' },
    ],
  },
  'a task pays for its ticks when INTERACTIVE goes during its slice': {
    tasks: [{ ...asker, steps: [{ receive: 'input' }, { run: '1s' }] }, hog('batch')],
    input: [{ at: '0s' }],
    stack: [{ at: '19500us', remove: 'interactive' }],
  },
};

for (const [title, scenario] of Object.entries(corners)) {
  test(title, () => assert.equal(violations({ duration: '100ms', ...scenario }), []));
}

test.run();
