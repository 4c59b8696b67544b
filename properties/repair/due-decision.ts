import type { LoggedTask } from '../../impl/log/events.js';
import type { Run } from '../property.js';

/** Fails the run if time passes while a decision is due. Make it before the listeners that require one. */
export class DueDecision {
  /** Whether the latest decision was required or allowed. */
  wasCalledFor = false;
  private allowedAtNs = NaN;
  private reason: string | undefined = undefined;

  constructor(private readonly run: Run) {
    run.on('elapse', ({ task, fromNs }) => this.reason && this.miss(this.reason, task, fromNs));
    run.on('pick', ({ atNs }) => {
      this.wasCalledFor = this.reason !== undefined || this.allowedAtNs === atNs;
      this.reason = undefined;
    });
  }

  require(reason: string): void {
    this.reason ??= reason;
  }

  allow(atNs: number): void {
    this.allowedAtNs = atNs;
  }

  miss(reason: string, running: LoggedTask | undefined, sinceNs: number): void {
    const tasks = running ? [running] : [];
    this.run.fail(`${running?.name ?? 'the idle loop'} ran on after ${reason}`, { tasks, sinceNs, kind: 'late' });
  }
}
