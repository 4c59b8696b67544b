import { MACHINE_CLAIMS } from '../claims.js';

/** What the machine and the standard stack give any time-sharing class. */
export const STACK_CLAIMS = [...MACHINE_CLAIMS, 'fifo-before-rr', 'class-order', 'fifo-order', 'rr-rotation'];

/** Proportional share needs true CPU time, and so bills it. */
export const SHARE_CLAIMS = [...STACK_CLAIMS, 'fair-billing'];
