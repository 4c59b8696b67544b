// The slow, plain way to run a machine, as an oracle: xstate's public functions.
import { inspect } from 'node:util';
import { initialTransition, transition } from 'xstate';

export function keyOf(snapshot) {
  const history = Object.entries(snapshot.historyValue).map(([id, nodes]) => [id, nodes.map((n) => n.id).sort()]);
  const state = [snapshot.status, snapshot.context, snapshot.output, Object.fromEntries(history)];
  return JSON.stringify(snapshot.value) + inspect(state, { depth: null, sorted: true, breakLength: Infinity });
}

const takes = (snapshot, event) => snapshot.status === 'active' && snapshot.can(event);

/** Every snapshot along `events`, from the initial one. Throws if the machine would not take one of them. */
export function run(machine, events) {
  const snapshots = [initialTransition(machine)[0]];
  for (const event of events) {
    if (!takes(snapshots.at(-1), event)) throw new Error(`${event.type} is not enabled at step ${snapshots.length}`);
    snapshots.push(transition(machine, snapshots.at(-1), event)[0]);
  }
  return snapshots;
}
