export { faultsOf } from './faults.js';
export { modelChecks, type Depth, type ModelCheck } from './registry.js';
