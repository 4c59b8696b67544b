import type { EventOf, LoggedTask } from '../../impl/log/events.js';
import type { Process } from '../../impl/task.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { type Connection, Connections, wakerOver } from './connections.js';
import { Effects } from './effects.js';
import { entryOf, watchInboxes } from './programs.js';

const COPIED = 'an event went to a window and a listener';
const READER_BUSY = 'an event found its client runnable';

interface Inbox {
  readonly unreadSerials: number[];
  readonly blockedReaders: LoggedTask[];
}

/** §8.1.3 */
export const inputReaders = defineProperty({
  name: 'input-readers',
  summary: 'An event goes to its window and the listeners and to nobody else, wakes a reader, and is read once',
  workloads: machineWorkload,
  premises: [COPIED, READER_BUSY],
  watch(run) {
    let isPolling = false;
    const effects = new Effects(run, ['deliver', 'read', 'wake', 'drained'], (event) =>
      event.type === 'wake' ? event.cause === 'input' : event.type !== 'drained' || isPolling,
    );
    const inboxStepOf = watchInboxes(run);
    const inboxes = new Map<Connection, Inbox>();
    const inboxOf = (connection: Connection): Inbox =>
      entryOf(inboxes, connection, () => ({ unreadSerials: [], blockedReaders: [] }));
    const connections: Connections = new Connections(run, {
      onInputServed: deliver,
      onClose: (closed) => inboxes.delete(closed),
    });
    let focused: Process | undefined;
    run.on('window', ({ client, change }) => {
      if (change === 'focus') focused = client;
      if (change === 'close' && client === focused) focused = undefined;
    });

    function deliver({ serial, to }: EventOf<'input'>): void {
      const target = to === undefined ? focused && connections.open.get(focused) : connections.declaredBy(to);
      const listeners = [...connections.open.values()].filter(({ spec }) => spec.listens);
      const recipients = [...new Set(target ? [target, ...listeners] : listeners)];
      if (target && recipients.length > 1) run.reached(COPIED);
      effects.expect({ type: 'deliver', serial, clients: recipients.map(({ process }) => process) });
      const woken = new Set<LoggedTask | undefined>();
      for (const recipient of recipients) {
        const { unreadSerials, blockedReaders } = inboxOf(recipient);
        unreadSerials.push(serial);
        // §8.2.1: with no reader blocked, the attempt goes to a thread that is runnable.
        const busy = recipient.process.tasks.find((task) => task.state === 'runnable' || woken.has(task));
        const reader = blockedReaders.shift() ?? busy;
        if (reader && reader === busy) run.reached(READER_BUSY);
        woken.add(reader);
        effects.expectWake(reader, wakerOver(recipient, connections.server), 'input');
      }
    }
    /** Returns whether there was anything to read. */
    function read(task: LoggedTask, mostEvents: number): boolean {
      const connection = connections.heldBy(task)!;
      const serials = inboxOf(connection).unreadSerials.splice(0, mostEvents);
      for (const serial of serials) effects.expect({ type: 'read', task, client: connection.process, serial });
      return serials.length > 0;
    }
    run.on('step', ({ step }) => (isPolling = step.kind === 'pollInput'));
    effects.followSteps({
      receiveInput(task) {
        if (read(task, 1)) return true;
        inboxOf(connections.heldBy(task)!).blockedReaders.push(task);
        effects.expectBlock(task, 'input', { kind: 'input', name: '', suppliers: [] });
        return false;
      },
      pollInput(task) {
        if (!read(task, Infinity) && inboxStepOf(task)?.kind.endsWith('Input'))
          effects.expect({ type: 'drained', task });
        return true;
      },
    });
  },
});
