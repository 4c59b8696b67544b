import type { ScenarioStep } from '../format/scenario.js';
import { defineApp } from './definition.js';

export const stresser = defineApp({
  name: 'stresser',
  summary: 'Computes for ever',
  settings: {},
  expand: (task) => ({ tasks: [{ name: task.name, steps: [{ run: '1000s' }] }] }),
});

/** A build takes almost all of the CPU (§6.1), yet in pieces of under 5 ms, between waits for the disk (§6.2). */
const compileOneFile: ScenarioStep[] = [
  { repeat: { times: 200, steps: [{ disk: { min: '50us', max: '250us' } }, { run: { min: '1ms', max: '5ms' } }] } },
];

export const kernelBuild = defineApp({
  name: 'kernel-build',
  summary: 'make, forking compilers that compute and wait for the disk',
  settings: { jobs: { default: 1, min: 1, max: 256 } },
  expand({ name }, { jobs }) {
    const compiler = `${name}/cc1`;
    const startJob: ScenarioStep[] = [{ run: '2ms' }, { fork: compiler }];
    const steps: ScenarioStep[] = [
      { repeat: { times: jobs, steps: startJob } },
      { repeat: { times: 'forever', steps: [{ reap: true }, ...startJob] } },
    ];
    return {
      tasks: [
        { name: `${name}/make`, process: name, steps },
        { name: compiler, template: true, loop: false, steps: compileOneFile },
      ],
    };
  },
});
