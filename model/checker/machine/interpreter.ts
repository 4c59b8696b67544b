import {
  createEmptyActor,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type InspectionEvent,
} from 'xstate';
import { ModelError } from '../errors.js';
import { allNodes, type Coverage } from './coverage.js';

const MAX_MICROSTEPS = 10_000;

export function refuseSpawn(): never {
  throw new ModelError('it spawns an actor, whose state the checker cannot see. Model the actor as a parallel state');
}

function refuseSelf(): never {
  throw new ModelError('it uses its own actor, which does not run during a check. Use `context` and raise()');
}

/** An invoked actor never runs, so the listed events must stand in for all that it could do. */
function requireStandIns(machine: AnyStateMachine, listedTypes: ReadonlySet<string>): void {
  for (const node of allNodes(machine.root)) {
    for (const { id, onDone, onError, onSnapshot } of node.invoke) {
      const outcomes = [
        onDone && `xstate.done.actor.${id}`,
        onError && `xstate.error.actor.${id}`,
        onSnapshot && `xstate.snapshot.${id}`,
      ].filter((type) => typeof type === 'string' && type !== '') as string[];
      const missing = outcomes.filter((type) => !listedTypes.has(type));
      if (outcomes.length > 0 && missing.length === 0) continue;
      const mend =
        missing.length > 0
          ? `Add its outcomes to \`events\`: ${missing.map((type) => JSON.stringify({ type })).join(', ')}.`
          : 'Remove the invoke and list what the actor sends in `events`.';
      throw new ModelError(`State ${node.id} has an invoke, and the checker does not run actors. ${mend}`);
    }
  }
}

/** Steps a machine with xstate's own algorithm. Side effects are not run; those that feed back are refused. */
export class Interpreter {
  readonly scope: AnyActorScope;
  private readonly listedTypes: ReadonlySet<string>;
  private readonly invokedIds: ReadonlySet<string>;
  private microsteps = 0;

  constructor(
    private readonly machine: AnyStateMachine,
    events: readonly AnyEventObject[],
    private readonly coverage: Coverage,
  ) {
    this.listedTypes = new Set(events.map((event) => event.type));
    this.invokedIds = new Set(allNodes(machine.root).flatMap((node) => node.invoke.map(({ id }) => id)));
    requireStandIns(machine, this.listedTypes);

    const self = Object.assign(createEmptyActor(), {
      getSnapshot: refuseSelf,
      send: refuseSelf,
      _parent: createEmptyActor(),
    });
    const system = Object.assign(self.system, {
      _sendInspectionEvent: (event: InspectionEvent) => this.observe(event),
    });
    const ignore = (): void => {};
    this.scope = {
      self,
      system,
      id: machine.id,
      sessionId: self.sessionId,
      logger: ignore,
      defer: ignore,
      emit: ignore,
      stopChild: ignore,
      actionExecutor: ({ type, params }) => this.vetAction(type, params),
    };
  }

  initial(input: unknown): AnyMachineSnapshot {
    return this.vetSnapshot(this.machine.getInitialSnapshot(this.scope, input));
  }

  /** Undefined if the machine would not take the event. */
  next(snapshot: AnyMachineSnapshot, event: AnyEventObject): AnyMachineSnapshot | undefined {
    if (!snapshot.can(event)) return undefined;
    this.microsteps = 0;
    return this.vetSnapshot(this.machine.transition(snapshot, event, this.scope));
  }

  private observe(event: InspectionEvent): void {
    if (event.type !== '@xstate.microstep') return;
    for (const transition of event._transitions) this.coverage.take(transition);
    if (++this.microsteps > MAX_MICROSTEPS) {
      throw new ModelError(`its \`always\` transitions or raised events do not settle in ${MAX_MICROSTEPS} steps`);
    }
  }

  private vetAction(type: string, params: unknown): void {
    if (type !== 'xstate.raise' && type !== 'xstate.sendTo') return;
    const { event, delay, to } = params as { event: AnyEventObject; delay?: number; to?: unknown };
    if (type === 'xstate.sendTo' && to !== this.scope.self) return;
    if (delay === undefined) {
      if (type === 'xstate.sendTo') refuseSelf();
    } else if (!this.listedTypes.has(event.type)) {
      throw new ModelError(
        'it starts a timer (`after` or a delay), and the checker has no clock. ' +
          `To let the timer fire at any moment, add ${JSON.stringify(event)} to \`events\``,
      );
    }
  }

  private vetSnapshot(snapshot: AnyMachineSnapshot): AnyMachineSnapshot {
    if (snapshot.status === 'error') throw snapshot.error;
    for (const id in snapshot.children) if (!this.invokedIds.has(id)) refuseSpawn();
    return snapshot;
  }
}
