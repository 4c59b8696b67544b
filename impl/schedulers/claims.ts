/** What the machine and X give any scheduler that always picks a runnable task and ignores names. */
export const MACHINE_CLAIMS = [
  'work-conservation',
  'time-adds-up',
  'timers-on-time',
  'rename-invariance',
  'input-order',
  'hidden-window',
];

export const COUNTER_CLAIMS = ['preemption-budget', 'fork-split'];

/** What `flow` and its repair have in common. */
export const FLOW_CLAIMS = [
  ...MACHINE_CLAIMS,
  ...COUNTER_CLAIMS,
  'no-starvation',
  'progress',
  'fifo-before-rr',
  'dispatch-latency',
  'class-order',
  'fifo-order',
  'rr-rotation',
  'counters-bounded',
  'quanta-halve',
  'search-ranks',
  'thread-sharing',
  'edge-slots',
  'logarithmic-decay',
  'focus-change',
];
