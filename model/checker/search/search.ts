import { setImmediate } from 'node:timers/promises';
import type { MachineContext } from 'xstate';
import { OutOfMemory, type Budget } from '../budget.js';
import { messageOf, ModelError } from '../errors.js';
import type { Control } from '../machine/control.js';
import type { State, System } from '../machine/system.js';
import type { Questions } from '../questions.js';
import type { CutOff } from '../types.js';
import { Auditor, MUTATION, nextAudited } from './audit.js';
import { Batch } from './batch.js';
import { Findings } from './findings.js';
import { Graph } from './graph.js';
import { Packer } from './packer.js';
import type { StateStore } from './store.js';

const BATCH_SUCCESSORS = 256;
const STATES_BETWEEN_PAUSES = 1 << 15;
/** A failed search still finishes a small model, for its counts, but does not chase a large or endless one. */
const STATES_BEFORE_GIVING_UP = 100_000;

/** Visits every reachable state once, breadth first. */
export class Search {
  readonly findings: Findings;
  readonly graph: Graph | undefined;
  transitions = 0;
  cutOff: CutOff | undefined;
  /** The state being expanded. All before it are done. */
  current = 0;
  private readonly batch: Batch;
  private readonly packer: Packer;
  private readonly auditor: Auditor;
  private auditAt = 0;
  private auditedTransitionCount = 0;

  constructor(
    readonly system: System,
    readonly questions: Questions,
    readonly store: StateStore,
    readonly budget: Budget,
  ) {
    this.findings = new Findings(questions, budget);
    this.graph = this.findings.runQuestions.length > 0 ? new Graph(budget, system.events.length) : undefined;
    this.batch = new Batch(BATCH_SUCCESSORS + system.events.length + 1);
    this.packer = new Packer(system, questions, store, this.batch, this.findings.steps);
    this.auditor = new Auditor(system, questions);
  }

  stateAt(state: number): State {
    return { control: this.system.controls[this.store.controlOf(state)]!, context: this.store.contextOf(state) };
  }

  async run(initial: State): Promise<void> {
    try {
      this.seed(initial.control, this.questions.canonical(initial.context));
      while (this.current < this.store.count && !this.cutOff) {
        if (this.current >= STATES_BEFORE_GIVING_UP && this.findings.isSettled()) this.cutOff = 'violation';
        else this.advance(this.current + STATES_BETWEEN_PAUSES);
        await setImmediate();
      }
      // States that were stored but never expanded can still break an invariant.
      for (this.current = this.findings.examinedCount; this.current < this.store.count; this.current++) {
        const { control, context } = this.stateAt(this.current);
        this.findings.examine(this.current, control, context);
      }
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      this.cutOff = 'memory';
    }
    this.store.seal();
  }

  private seed(control: Control, context: MachineContext): void {
    const { store, batch } = this;
    store.admit(control.id, context);
    batch.reset(store.layout.codec.width);
    store.layout.codec.pack(control.id, context, batch.words, 0);
    batch.size = 1;
    store.add(batch);
    batch.size = 0;
  }

  private advance(untilState: number): void {
    const { store, batch } = this;
    while (this.current < untilState && this.current < store.count && !this.cutOff) {
      let misfit: State | undefined;
      while (this.current < store.count && batch.size < BATCH_SUCCESSORS) {
        misfit = this.expand(this.current);
        if (misfit) break;
        this.current++;
      }
      this.flush();
      if (misfit && !this.cutOff) store.admit(misfit.control.id, misfit.context);
      batch.reset(store.layout.codec.width);
    }
  }

  /** Adds the state's successors to the batch. If one does not fit the layout, adds none and returns it. */
  private expand(state: number): State | undefined {
    const { system, store, batch, packer } = this;
    const control = system.controls[store.controlOf(state)]!;
    const context = store.contextOf(state);
    if (!this.findings.examine(state, control, context)) return undefined;

    const sizeBefore = batch.size;
    const fanOut = system.fanOutOf(control);
    packer.begin(state, control, context);
    try {
      fanOut(context, packer);
    } catch (cause) {
      if (cause instanceof OutOfMemory) throw cause;
      this.blame(state, cause instanceof ModelError ? cause : new ModelError(messageOf(cause), { cause }));
    }
    if (!packer.isParentIntact(control.id)) this.blame(state, new ModelError(MUTATION));
    if (packer.misfit) {
      batch.size = sizeBefore;
      return packer.misfit;
    }
    if (state >= this.auditAt || system.coverage.takenCount > this.auditedTransitionCount) this.audit(state);
    if (batch.size === sizeBefore && control.template.status === 'active') this.findings.noteDeadlock(state);
    return undefined;
  }

  /** Goes over the state again, slowly, to name the event at fault. If none is, `otherwise` stands. */
  private blame(state: number, otherwise: ModelError): never {
    this.auditor.checkPurity(this.stateAt(state));
    throw otherwise;
  }

  private audit(state: number): void {
    const { codec } = this.store.layout;
    const packed = new Int32Array(codec.width);
    for (const actual of this.auditor.checkPurity(this.stateAt(state))) {
      codec.pack(actual.control.id, this.questions.canonical(actual.context), packed, 0);
      this.auditor.checkStandIn(actual, { control: actual.control, context: codec.context(packed, 0) });
    }
    if (state >= this.auditAt) this.auditAt = nextAudited(state);
    this.auditedTransitionCount = this.system.coverage.takenCount;
  }

  private flush(): void {
    const { batch } = this;
    const added = this.store.add(batch);
    this.transitions += added;
    if (added < batch.size) this.cutOff = 'maxStates';
    this.graph?.append(batch, added < batch.size ? batch.parents[added]! : this.current);
  }
}
