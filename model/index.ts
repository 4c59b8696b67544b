export { faultsOf } from './faults.js';
export { modelChecks, type Depth } from './registry.js';
export type { ModelCheck } from './specification.js';
