import { FLOW_CLAIMS } from './claims.js';
import { defineStacked } from './define-stacked.js';
import { flowOptions } from './flow-options.js';
import { FLOW_CLASSES, flowParts, FlowScheduler } from './flow-scheduler.js';

export const flow = defineStacked({
  name: 'flow',
  summary: 'The information-flow scheduler of Etsion 2002, chapter 8',
  options: flowOptions,
  claims: [...FLOW_CLAIMS, 'refinement', 'desktop-refinement'],
  stack: FLOW_CLASSES,
  build: (setup, arrange) => new FlowScheduler(setup, flowParts, arrange),
});
