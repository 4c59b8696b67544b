/** The user's input is at fault. The message is complete: it names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** A workload did something that only shows once it runs, such as looping without taking time. */
export class WorkloadError extends InputError {
  override readonly name = 'WorkloadError';
}

/** A scheduler or scheduling class threw, or broke the contract of its hooks. */
export class SchedulerFault extends Error {
  override readonly name = 'SchedulerFault';

  constructor(
    /** The name of the scheduler or class at fault. */
    readonly culprit: string,
    problem: string,
    options?: ErrorOptions,
  ) {
    super(`${culprit} ${problem}`, options);
  }
}
