import type {
  AnyActorScope,
  AnyEventObject,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  MachineContext,
} from 'xstate';
import type { Budget } from '../budget.js';
import { Control, controlKey, type Cursor, type Move, type Step } from './control.js';
import { Coverage } from './coverage.js';
import { compileStep, type Surroundings } from './direct.js';
import { loopingFanOut, unrolledFanOut, type FanOut } from './fan-out.js';
import { Interpreter } from './interpreter.js';
import { candidates, flatNodes } from './plan.js';

const CONTROL_BYTES = 2000;
/** In a machine with more controls than this, few are visited often enough to repay generating code. */
const UNROLLED_CONTROLS = 64;

/** `interpreter` turns the fast path off, so that tests can compare the two. */
export type Engine = 'fastest' | 'interpreter';

export interface State {
  readonly control: Control;
  readonly context: MachineContext;
}

export interface Successor extends State {
  readonly eventIndex: number;
}

/** A machine and its events, seen as states and the moves between them. */
export class System implements Surroundings {
  readonly controls: Control[] = [];
  readonly cursor: Cursor = { control: 0 };
  readonly coverage: Coverage;
  readonly scope: AnyActorScope;
  private readonly interpreter: Interpreter;
  private readonly controlByKey = new Map<string, Control>();
  private initialKeyCount = 0;

  constructor(
    readonly machine: AnyStateMachine,
    readonly events: readonly AnyEventObject[],
    private readonly budget: Budget,
    private readonly engine: Engine,
  ) {
    this.coverage = new Coverage(machine);
    this.interpreter = new Interpreter(machine, events, this.coverage);
    this.scope = this.interpreter.scope;
  }

  initial(input: unknown): State {
    const snapshot = this.interpreter.initial(input);
    this.initialKeyCount = Object.keys(snapshot.context).length;
    return { control: this.controlOf(snapshot), context: snapshot.context };
  }

  movesOf(control: Control): readonly Move[] {
    return (control.moves ??= this.compileMoves(control));
  }

  fanOutOf(control: Control): FanOut {
    return (control.fanOut ??= (control.id < UNROLLED_CONTROLS ? unrolledFanOut : loopingFanOut)(
      this.movesOf(control),
    ));
  }

  /** The convenient way to take a move. The search itself avoids its allocation. */
  take({ context }: State, { step, event, eventIndex }: Move): Successor | undefined {
    const next = step(context, event);
    return next === undefined ? undefined : { control: this.controls[this.cursor.control]!, context: next, eventIndex };
  }

  successors(state: State): Successor[] {
    return this.movesOf(state.control).flatMap((move) => this.take(state, move) ?? []);
  }

  controlAt(target: AnyStateNode, { context, historyValue }: AnyMachineSnapshot): number {
    return this.controlOf(this.machine.resolveState({ value: { [target.key]: {} }, context, historyValue })).id;
  }

  private controlOf(snapshot: AnyMachineSnapshot): Control {
    // An assign can add keys but never remove one, so counting them is enough.
    const hasInitialKeys = Object.keys(snapshot.context).length === this.initialKeyCount;
    const key = `${hasInitialKeys} ${controlKey(snapshot)}`;
    let control = this.controlByKey.get(key);
    if (!control) {
      this.budget.claimHeap(CONTROL_BYTES);
      control = new Control(this.controls.length, snapshot, hasInitialKeys);
      this.controls.push(control);
      this.controlByKey.set(key, control);
    }
    return control;
  }

  private compileMoves(control: Control): Move[] {
    if (control.template.status !== 'active') return [];
    const steps = new Map<string, Step | undefined>();
    return this.events.flatMap((event, eventIndex) => {
      if (!steps.has(event.type)) steps.set(event.type, this.stepFor(control, event.type));
      const step = steps.get(event.type);
      return step ? { event, eventIndex, step } : [];
    });
  }

  private stepFor(control: Control, type: string): Step | undefined {
    const interpreted: Step = (context, event) => {
      const next = this.interpreter.next(control.snapshot(context), event);
      if (next) this.cursor.control = this.controlOf(next).id;
      return next?.context;
    };
    if (this.engine === 'interpreter') return interpreted;
    const flat = control.hasInitialKeys ? flatNodes(control.template) : undefined;
    const transitions = (flat ?? control.template._nodes).flatMap((node) => candidates(node, type));
    if (transitions.length === 0) return undefined;
    return flat ? compileStep(this, control, flat[0]!, transitions, interpreted) : interpreted;
  }
}
