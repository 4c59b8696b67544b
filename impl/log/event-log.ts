import type { EventOf, EventType, LogEvent, LoggedTask, LogReader } from './events.js';

type Listener<Type extends EventType> = (event: EventOf<Type>) => void;
type Listeners = { [Type in EventType]: Listener<Type>[] };

function noListeners(): Listeners {
  // prettier-ignore
  return {
    elapse: [], warm: [], second: [], end: [], spawn: [], exec: [], exit: [], reap: [], wake: [], block: [], yield: [],
    pick: [], setparam: [], class: [], alarm: [], send: [], receive: [], frame: [], input: [], deliver: [],
    read: [], request: [], drawn: [], window: [], report: [], stack: [], epoch: [], rating: [],
    edge: [], classify: [], drained: [], timer: [], step: [], serve: [], served: [],
  };
}

export const EVENT_TYPES = Object.keys(noListeners()) as EventType[];

/**
 * Streams events to listeners. Passing time is gathered into one `elapse` until something else happens, which is why
 * the log is the same whether the machine visits every tick or skips the quiet ones.
 */
export class EventLog implements LogReader {
  readonly listeners = noListeners();
  private fromNs = 0;
  private toNs = 0;
  private task: LoggedTask | undefined = undefined;
  private cpuNs = 0;
  private overheadNs = 0;
  private billedTicks = 0;

  on<Type extends EventType>(type: Type, listener: Listener<Type>): void {
    if (!Object.hasOwn(this.listeners, type)) {
      throw new Error(`there is no event "${type}"; the events are ${EVENT_TYPES.join(', ')}`);
    }
    this.listeners[type].push(listener);
  }

  onAny(listener: (event: LogEvent) => void): void {
    for (const listeners of Object.values(this.listeners)) listeners.push(listener);
  }

  emit(event: LogEvent): void {
    this.emitTo(this.listeners[event.type] as Listener<EventType>[], event);
  }

  /** For the frequent events: looking the listeners up by type costs as much as calling them. */
  emitTo<Event>(listeners: readonly ((event: Event) => void)[], event: NoInfer<Event>): void {
    this.flush();
    for (let index = 0; index < listeners.length; index++) listeners[index]!(event);
  }

  elapse(toNs: number, task: LoggedTask | undefined, cpuNs: number, overheadNs: number, billedTicks: number): void {
    this.toNs = toNs;
    this.task = task;
    this.cpuNs += cpuNs;
    this.overheadNs += overheadNs;
    this.billedTicks += billedTicks;
  }

  /** Call before changing a task, so that listeners see it as it was while the time passed. */
  flush(): void {
    if (this.toNs !== this.fromNs) this.emitElapse();
  }

  private emitElapse(): void {
    const { fromNs, toNs, task, cpuNs, overheadNs, billedTicks } = this;
    this.fromNs = toNs;
    this.cpuNs = this.overheadNs = this.billedTicks = 0;
    const event = { type: 'elapse', atNs: toNs, fromNs, task, cpuNs, overheadNs, billedTicks } as const;
    for (const listener of this.listeners.elapse) listener(event);
  }
}
