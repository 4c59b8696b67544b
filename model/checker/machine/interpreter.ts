import {
  createEmptyActor,
  type AnyActorLogic,
  type AnyActorRef,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type InspectionEvent,
} from 'xstate';
import type { Care } from '../care.js';
import { ModelError } from '../errors.js';
import type { Notes } from '../notes.js';
import type { Chart } from './chart.js';
import type { Coverage } from './coverage.js';
import { competingTransitions, requireAnyOrder } from './eventless.js';
import { afterCancelling, afterEnding, Clock, NOTHING_PENDING, type Pending } from './pending.js';
import { canFinish } from './source-text.js';
import { UnrunCode } from './unrun-code.js';

const MAX_MICROSTEPS = 10_000;

/** A whole state, as xstate has it. */
export interface Outcome {
  readonly snapshot: AnyMachineSnapshot;
  readonly pending: Pending;
}

/** All the user's values that a state holds. */
export function heldBy({ snapshot, pending }: Outcome): unknown[] {
  return [snapshot.context, snapshot.output, snapshot.error, ...pending.timers.map(({ event }) => event)];
}

interface Sending {
  readonly event: AnyEventObject;
  readonly delay?: unknown;
  readonly id?: string;
  readonly to?: unknown;
}

interface Spawning {
  readonly id: string;
  readonly src: unknown;
  readonly systemId?: string;
  readonly actorRef?: AnyActorRef & { readonly logic: AnyActorLogic };
}

export function refuseSpawn(): never {
  throw new ModelError('it spawns an actor, whose state the checker cannot see. Use `invoke`, or a parallel state');
}

function refuseSelf(): never {
  throw new ModelError('it uses its own actor, which does not run during a check. Use `context` and raise()');
}

function refuseChild(): never {
  throw new ModelError('it reads the state of another actor, which does not run during a check. Pass it in an event');
}

function dataFields(event: AnyEventObject): [string, unknown][] {
  return Object.entries(Object.getOwnPropertyDescriptors(event)).map(([key, { value }]) => [key, value]);
}

const ignore = (): void => {};
const SILENT = { getSnapshot: refuseChild, send: ignore };

/** Steps a machine with xstate's own algorithm. Side effects are not run; what they would leave pending is noted. */
export class Interpreter {
  readonly scope: AnyActorScope;
  readonly clock: Clock;
  readonly unrun: UnrunCode;
  /** As of the action last executed. Between steps, nothing. */
  private pending = NOTHING_PENDING;
  private microsteps = 0;
  /** Until it has started, a real actor does not free the systemId of a child that it stops. */
  private systemIdsAtStart: Set<string> | undefined;
  /** What `system.get` gives for each invoked actor. The same object in every state, so the context may hold it. */
  private readonly references = new Map<string, object>();

  constructor(
    private readonly chart: Chart,
    private readonly listed: readonly AnyEventObject[],
    private readonly coverage: Coverage,
    private readonly care: Care,
    private readonly notes: Notes,
  ) {
    this.clock = new Clock(listed, care, notes);
    this.unrun = new UnrunCode(chart, listed, notes);
    const parent = Object.assign(createEmptyActor(), SILENT);
    const self = Object.assign(createEmptyActor(), { getSnapshot: refuseSelf, send: refuseSelf, _parent: parent });
    const system = Object.assign(self.system, {
      _sendInspectionEvent: (event: InspectionEvent) => this.observe(event),
      _set: ignore,
      get: (systemId: string) => this.registered()[systemId],
      getAll: () => this.registered(),
    });
    this.scope = {
      self,
      system,
      id: chart.machine.id,
      sessionId: self.sessionId,
      logger: ignore,
      // No effect is executed, so only `spawn` gets here.
      defer: refuseSpawn,
      emit: ignore,
      stopChild: ignore,
      actionExecutor: ({ type, params, exec }) => this.execute(type, params, exec),
    };
  }

  initial(input: unknown): Outcome {
    this.systemIdsAtStart = new Set();
    const outcome = this.run(NOTHING_PENDING, () => this.chart.machine.getInitialSnapshot(this.scope, input));
    this.systemIdsAtStart = undefined;
    if (outcome.snapshot.status === 'error') throw outcome.snapshot.error;
    return outcome;
  }

  next({ snapshot, pending }: Outcome, event: AnyEventObject): Outcome {
    const { machine } = this.chart;
    // xstate reads the error of a failure that no state takes, which is not the machine reading what nobody listed.
    const isFatal =
      event.type.startsWith('xstate.error.actor') && machine.getTransitionData(snapshot, event).length === 0;
    const sent = isFatal ? { ...Object.fromEntries(dataFields(event)), type: event.type } : event;
    return this.run(pending, () => machine.transition(snapshot, sent, this.scope));
  }

  private run(pending: Pending, step: () => AnyMachineSnapshot): Outcome {
    this.pending = pending;
    this.microsteps = 0;
    try {
      const snapshot = step();
      return { snapshot, pending: snapshot.status === 'active' ? this.pending : NOTHING_PENDING };
    } finally {
      this.pending = NOTHING_PENDING;
    }
  }

  private observe(event: InspectionEvent): void {
    if (event.type !== '@xstate.microstep' || event.actorRef !== this.scope.self) return;
    this.coverage.take(event._transitions);
    if (!this.care.keepsEntryOrder)
      requireAnyOrder(competingTransitions(event.snapshot as AnyMachineSnapshot, event.event));
    if (++this.microsteps > MAX_MICROSTEPS) {
      throw new ModelError(`its \`always\` transitions or raised events do not settle in ${MAX_MICROSTEPS} steps`);
    }
  }

  private execute(type: string, params: unknown, exec: unknown): void {
    if (type === 'xstate.raise') this.send({ ...(params as Sending), to: this.scope.self }, ignore);
    else if (type === 'xstate.sendTo') this.send(params as Sending, refuseSelf);
    else if (type === 'xstate.cancel')
      this.pending = afterCancelling(this.pending, (params as { sendId: string }).sendId);
    else if (type === 'xstate.spawnChild') this.invoke(params as Spawning);
    else if (type === 'xstate.stopChild')
      this.pending = params ? afterEnding(this.pending, (params as Spawning).id) : this.pending;
    else if (!type.startsWith('xstate.')) this.unrun.vetAction(type, exec);
  }

  private send({ event, delay, id, to }: Sending, ifAtOnce: () => void): void {
    const { self } = this.scope;
    if (to === self._parent) this.notes.assumptions.add('the machine has a parent, without which sendParent() throws');
    if (to !== self) return;
    if (typeof delay === 'number') this.pending = this.clock.start(this.pending, event, id);
    else ifAtOnce();
  }

  private invoke({ id, src, systemId, actorRef }: Spawning): void {
    const written = this.chart.nodes.flatMap(({ invoke }) => invoke).filter((one) => one.id === id && one.src === src);
    if (written.length === 0) refuseSpawn();
    const { running } = this.pending;
    const isNameTaken =
      systemId && (this.systemIdsAtStart?.has(systemId) || running.some((other) => other.systemId === systemId));
    if (systemId) this.systemIdsAtStart?.add(systemId);
    if (isNameTaken || running.some((other) => other.id === id)) {
      throw new ModelError(`it invokes ${id} while an actor with the same id or systemId runs. Give each its own`);
    }
    this.unrun.vetActor(id, actorRef?.logic);
    this.notes.assumptions.add(
      'invoked actors, which are not run, send only listed events, finish if their kind can, and fail only where that is handled or listed',
    );
    if (actorRef) Object.assign(actorRef, SILENT);
    if (!this.references.has(id)) this.references.set(id, Object.assign(createEmptyActor(), SILENT, { id }));
    const isSnapshotListed = this.listed.some(({ type }) => type === `xstate.snapshot.${id}`);
    const owesSnapshot = !isSnapshotListed && written.some(({ onSnapshot }) => onSnapshot);
    const invocation = { id, systemId, canFinish: actorRef !== undefined && canFinish(actorRef.logic), owesSnapshot };
    this.pending = { ...this.pending, running: [...running, invocation] };
  }

  private registered(): Record<string, object | undefined> {
    const { running } = this.pending;
    return Object.fromEntries(
      running.flatMap(({ id, systemId }) => (systemId ? [[systemId, this.references.get(id)]] : [])),
    );
  }
}
