import type { LoggedTask, LogReader } from '../../impl/log/events.js';
import type { Process } from '../../impl/task.js';

/** The tasks that a reader looks for first when there are too many to show: X, its clients and the higher classes. */
export class Foreground {
  private readonly clients = new Set<Process>();

  observe(log: LogReader): void {
    log.on('window', ({ client }) => this.clients.add(client));
  }

  has({ process, class: className }: LoggedTask): boolean {
    return process.isDisplayServer || this.clients.has(process) || !['other', 'idle'].includes(className);
  }
}
