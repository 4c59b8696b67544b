import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Waits for the work, or for Ctrl-C or a request to terminate, and tells whether the work ended. After a signal the exit
 * status is the shell's usual one. The handlers stay, because npm passes on a signal that this process also got itself.
 */
export function untilInterrupted(work: Promise<unknown>): Promise<boolean> {
  return new Promise((settle, reject) => {
    let isWorking = true;
    const handlers = SIGNALS.map((signal) => {
      const handler = (): void => {
        isWorking = false;
        process.exitCode = 128 + constants.signals[signal];
        settle(false);
      };
      process.on(signal, handler);
      return () => process.off(signal, handler);
    });
    work.then(() => settle(true), reject).finally(() => isWorking && handlers.forEach((remove) => remove()));
  });
}
