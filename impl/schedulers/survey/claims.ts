import { MACHINE_CLAIMS } from '../claims.js';

/** What the machine and the standard stack give any time-sharing class. */
export const STACK_CLAIMS = [...MACHINE_CLAIMS, 'fifo-before-rr', 'class-order', 'fifo-order', 'rr-rotation'];

/** Proportional share needs true CPU time, and so bills it. */
export const SHARE_CLAIMS = [...STACK_CLAIMS, 'fair-billing'];

/** Without chance, a share bounds every wait. */
export const BOUNDED_SHARE_CLAIMS = [
  ...SHARE_CLAIMS,
  'progress',
  'fair-share',
  'no-starvation',
  'batch-progress',
  'client-progress',
];
