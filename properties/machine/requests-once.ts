import type { LoggedTask } from '../../impl/log/events.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { type Connection, Connections, type Request, wakerOver } from './connections.js';
import { Effects } from './effects.js';
import { entryOf } from './programs.js';

const FULL = 'a client found its socket full';
const ANSWERED = 'X answered a round trip';

export const requestsOnce = defineProperty({
  name: 'requests-once',
  summary: 'Every request wakes X and is drawn once, in order; only a full socket or a round trip blocks its client',
  workloads: machineWorkload,
  premises: [FULL, ANSWERED],
  watch(run) {
    const effects = new Effects(
      run,
      ['request', 'drawn', 'wake'],
      (event) => event.type !== 'wake' || event.cause === 'x',
    );
    const blockedWriters = new Map<Connection, LoggedTask[]>();
    const serials = new WeakMap<Request, number>();
    let nextSerial = 0;
    function expectBlock(task: LoggedTask): void {
      effects.expectBlock(task, 'x', { kind: 'x', name: '', suppliers: [connections.server!] });
    }
    function expectDrawn({ process: client }: Connection, request: Request): void {
      const { task, drawing } = request;
      if (drawing) effects.expect({ type: 'drawn', task, client, serial: serials.get(request), via: drawing.via });
    }
    const connections: Connections = new Connections(run, {
      onRequest(connection, request, outcome) {
        const { task, step, drawing } = request;
        effects.followStep(task, outcome !== 'full');
        if (outcome === 'direct') return expectDrawn(connection, request);
        if (outcome === 'full') {
          run.reached(FULL);
          entryOf(blockedWriters, connection, () => []).push(task);
          return expectBlock(task);
        }
        if (drawing) {
          serials.set(request, nextSerial);
          effects.expect({ type: 'request', task, serial: nextSerial++ });
        }
        effects.expectWake(connections.server, wakerOver(connection, task), 'x');
        if (step.kind === 'sync') expectBlock(task);
      },
      onServed(connection, request) {
        const waker = wakerOver(connection, connections.server);
        expectDrawn(connection, request);
        if (request.step.kind === 'sync') {
          run.reached(ANSWERED);
          effects.expectWake(request.task, waker, 'x');
        }
        effects.expectWake(blockedWriters.get(connection)?.shift(), waker, 'x');
      },
      onClose: (connection) => blockedWriters.delete(connection),
    });
  },
});
