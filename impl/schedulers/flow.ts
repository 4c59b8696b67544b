import { FLOW_CLAIMS, STEP_CLAIMS } from './claims.js';
import { defineStacked } from './define-stacked.js';
import { flowOptions } from './flow-options.js';
import { FLOW_CLASSES, flowParts, FlowScheduler } from './flow-scheduler.js';
import { epochContract, niceQuantumTicks } from './quanta.js';

export const flow = defineStacked({
  name: 'flow',
  summary: 'The information-flow scheduler of Etsion 2002, chapter 8',
  options: flowOptions,
  contract: ({ hz, options }) => epochContract((nice) => niceQuantumTicks(nice, hz, options.quantumMs), hz),
  claims: [...FLOW_CLAIMS, ...STEP_CLAIMS, 'fair-share', 'refinement', 'desktop-refinement', 'machine-refinement'],
  stack: FLOW_CLASSES,
  build: (setup, arrange) => new FlowScheduler(setup, flowParts, arrange),
});
