import { levelQuantumTicks, nextRating } from '../decay/rules.js';
import { edgesMachine, type EdgesContext, type EdgesEvent } from '../edges/machine.js';
import { epochMachine } from '../epoch/machine.js';
import { quantumTicksAtNice } from '../epoch/rules.js';
import { appended, NOBODY, replaced, upTo, without } from '../lists.js';
import { stackMachine } from '../stack/machine.js';
import { standing } from '../stack/rules.js';
import { advancer, initialState, stepper, type Step } from '../stepper.js';
import { levelsOf, type Rating } from './classification.js';
import { Dispatcher, type DispatcherSteps } from './dispatcher.js';
import { BATCH, GAME, KEY_ROUTE, NO_KEY, X, XTERM, type DesktopBounds, type DesktopContext } from './state.js';

const INTERACTIVE = standing('interactive');
const OTHER = standing('other');
const OTHER_QUANTUM_MS = 50;
const SLOTS = 12;
/** The least drawing that earns a rating, since averages round down. */
const DRAWING_PIXELS = 2;
const UNRATED: readonly Rating[] = [XTERM, GAME].map((process) => ({ process, input: 0, output: 0 }));

type Draft = { -readonly [Field in keyof DesktopContext]: DesktopContext[Field] };

/** What stays the same throughout a search. */
export interface Setting extends DesktopBounds, DispatcherSteps {
  readonly graph: Step<EdgesContext, EdgesEvent>;
  readonly tasks: readonly number[];
  readonly topQuantumTicks: number;
  readonly otherQuantumTicks: number;
}

export function settingOf(bounds: DesktopBounds): Setting {
  return {
    ...bounds,
    stack: advancer(stackMachine({ tasks: [], rrQuantumTicks: 1 })),
    epoch: advancer(epochMachine({ quanta: [], carryOver: bounds.carryOver })),
    graph: stepper(edgesMachine({ slots: SLOTS, maxWeight: bounds.maxCount })),
    tasks: upTo(bounds.batchJob ? BATCH + 1 : BATCH),
    topQuantumTicks: levelQuantumTicks(0, bounds.hz),
    otherQuantumTicks: quantumTicksAtNice(0, bounds.hz, OTHER_QUANTUM_MS),
  };
}

/** A desktop in the middle of one step: it is made from a context, acted on, and then gives the next context. */
export class Desktop {
  private readonly now: Draft;
  private readonly cpu: Dispatcher;

  constructor(
    private readonly setting: Setting,
    context: DesktopContext,
  ) {
    this.now = { ...context };
    this.cpu = new Dispatcher(setting, context.dispatcher);
  }

  /** X is INTERACTIVE from the start, and only the batch job is runnable. */
  static boot(setting: Setting): DesktopContext {
    const zeros = setting.tasks.map(() => 0);
    const noMembers = initialState(epochMachine({ quanta: zeros }));
    const desktop = new Desktop(setting, {
      dispatcher: {
        stack: initialState(stackMachine({ tasks: [], rrQuantumTicks: 1 })),
        epochs: { interactive: noMembers, other: noMembers },
      },
      edges: [],
      ratings: UNRATED,
      changes: UNRATED,
      tickOfSecond: 0,
      stage: NO_KEY,
      stageTicks: 0,
      hasFrame: false,
      loanTicks: zeros,
      line: [],
      owedTicks: 0,
      inReserve: false,
    });
    desktop.cpu.admit(X, INTERACTIVE, setting.topQuantumTicks);
    for (const task of without(setting.tasks, X)) desktop.cpu.admit(task, OTHER, setting.otherQuantumTicks);
    if (setting.batchJob) desktop.wake(BATCH, NOBODY);
    return desktop.settle();
  }

  press(): DesktopContext {
    this.now.stage = 0;
    this.wake(X, NOBODY);
    return this.settle();
  }

  play(): DesktopContext {
    this.wake(GAME, NOBODY);
    return this.settle();
  }

  pause(): DesktopContext {
    this.cpu.block();
    this.now.inReserve = false;
    return this.settle();
  }

  /** One tick's work and its bill, and then whatever is due at the tick. */
  tick(finishes: boolean): DesktopContext {
    const { now, cpu } = this;
    const task = cpu.current;
    if (task !== NOBODY) {
      if (!now.inReserve) cpu.tick(1);
      const isRunnable = this.work(task, finishes);
      this.chargeRepair(task);
      if (!isRunnable) cpu.block();
    }
    now.tickOfSecond = (now.tickOfSecond + 1) % this.setting.hz;
    if (now.tickOfSecond === 0) this.endSecond();
    this.turnReserve();
    return this.settle();
  }

  /** The processes' programs. Returns whether the task has more to do. */
  private work(task: number, finishes: boolean): boolean {
    const { now } = this;
    if (task === GAME) {
      now.hasFrame = true;
      this.wake(X, GAME);
    }
    if (task === X && now.hasFrame) {
      now.hasFrame = false;
      this.report(GAME, 'output', DRAWING_PIXELS);
    }
    if (task !== KEY_ROUTE[now.stage]) return task === GAME || task === BATCH;
    now.stageTicks = finishes ? 0 : now.stageTicks + 1;
    if (!finishes) return true;
    const next = KEY_ROUTE[now.stage + 1];
    if (task === X && next !== undefined) this.report(XTERM, 'input', 1);
    if (next === undefined) this.report(XTERM, 'output', DRAWING_PIXELS);
    else this.wake(next, task);
    now.stage = next === undefined ? NO_KEY : now.stage + 1;
    return false;
  }

  private report(client: number, kind: 'input' | 'output', amount: number): void {
    this.now.changes = this.now.changes.map((count) =>
      count.process === client ? { ...count, [kind]: Math.min(this.setting.maxCount, count[kind] + amount) } : count,
    );
  }

  private wake(task: number, waker: number): void {
    if (waker !== NOBODY) {
      this.toGraph({ type: 'signal', from: task, to: waker });
      if (this.setting.repair?.loans && task !== X) this.lend(task, waker);
    }
    if (!this.cpu.isRunnable(task)) this.cpu.wake(task);
  }

  /** A signal that the graph refuses is one to an edge that has reached `maxCount`. */
  private toGraph(event: EdgesEvent): void {
    const context = { edges: this.now.edges, lostOutWeight: 0, lostInWeight: 0 };
    this.now.edges = this.setting.graph({ value: 'steady', context }, event)?.context.edges ?? context.edges;
  }

  private endSecond(): void {
    const { now, cpu, setting } = this;
    now.ratings = now.ratings.map(({ process, input, output }, client) => ({
      process,
      input: nextRating(input, now.changes[client]?.input ?? 0),
      output: nextRating(output, now.changes[client]?.output ?? 0),
    }));
    now.changes = UNRATED;
    now.loanTicks = now.loanTicks.map((ticks, task) => (cpu.isRunnable(task) ? ticks : 0));
    const levels = levelsOf({ server: X, edges: now.edges, ratings: now.ratings, traversal: setting.traversal });
    for (const task of setting.tasks) {
      const level = levels.get(task);
      const isInteractive = cpu.classOf(task) === 'interactive';
      if (level !== undefined && isInteractive) cpu.retune(task, levelQuantumTicks(level, setting.hz));
      else if (level !== undefined) cpu.move(task, INTERACTIVE, levelQuantumTicks(level, setting.hz));
      else if (isInteractive && now.loanTicks[task] === 0) cpu.move(task, OTHER, setting.otherQuantumTicks);
    }
    this.toGraph({ type: 'halve' });
  }

  private lend(task: number, waker: number): void {
    const { now, cpu, setting } = this;
    const lentTicks = waker === X ? setting.topQuantumTicks : (now.loanTicks[waker] ?? 0);
    if (lentTicks === 0) return;
    now.loanTicks = replaced(now.loanTicks, task, Math.max(lentTicks, now.loanTicks[task] ?? 0));
    if (cpu.classOf(task) !== 'interactive') cpu.move(task, INTERACTIVE, setting.topQuantumTicks);
  }

  private chargeRepair(task: number): void {
    const { now } = this;
    now.loanTicks = replaced(now.loanTicks, task, Math.max(0, (now.loanTicks[task] ?? 0) - 1));
    if (now.line.length > 0 && this.cpu.classOf(task) === 'interactive') now.owedTicks += 1;
    this.sendToBack(task);
  }

  /** A slice of the reserve begins and ends on a tick. */
  private turnReserve(): void {
    const { now, cpu } = this;
    if (now.inReserve) cpu.reschedule();
    now.inReserve = false;
    if (now.owedTicks < (this.setting.repair?.reserveAfterTicks ?? Infinity)) return;
    now.owedTicks = 0;
    const [longestWaiter] = this.lineNow();
    if (longestWaiter === undefined) return;
    now.inReserve = true;
    cpu.impose(longestWaiter);
    this.sendToBack(longestWaiter);
  }

  /** Only a slice or a whole tick costs a task its place. If being picked did, a brief gap could starve it. */
  private sendToBack(task: number): void {
    const line = this.lineNow();
    if (line.includes(task)) this.now.line = appended(without(line, task), task);
  }

  private lineNow(): number[] {
    if (this.setting.repair?.reserveAfterTicks === undefined) return [];
    const queue = this.cpu.epochs.other?.context.queue ?? [];
    const { line } = this.now;
    return [...line.filter((task) => queue.includes(task)), ...queue.filter((task) => !line.includes(task))];
  }

  /** Takes the decision that is due, unless the reserve holds the CPU. */
  private settle(): DesktopContext {
    const { now, cpu } = this;
    now.line = this.lineNow();
    if (cpu.isDecisionDue && !now.inReserve) cpu.pick();
    return { ...now, dispatcher: { stack: cpu.stack, epochs: cpu.epochs } };
  }
}
