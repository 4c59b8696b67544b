import { setImmediate } from 'node:timers/promises';
import type { MachineContext } from 'xstate';
import { OutOfMemory, type Budget } from '../budget.js';
import { messageOf, ModelError, MUTATION } from '../errors.js';
import type { Control } from '../machine/control.js';
import type { State, System } from '../machine/system.js';
import type { Questions } from '../questions.js';
import type { CutOff } from '../types.js';
import { Audits } from './audits.js';
import { Batch } from './batch.js';
import { Findings } from './findings.js';
import { Graph } from './graph.js';
import { Packer } from './packer.js';
import { isSignal } from './spot-checks.js';
import type { StateStore } from './store.js';

const BATCH_SUCCESSORS = 256;
const STATES_BEFORE_EARLY_AUDIT = 256;
const STATES_BETWEEN_PAUSES = 1 << 15;
/** A failed search still finishes a small model, for its counts, but does not chase a large or endless one. */
const STATES_BEFORE_GIVING_UP = 100_000;

/** Visits every reachable state once, breadth first. */
export class Search {
  readonly findings: Findings;
  readonly graph: Graph | undefined;
  readonly audits: Audits;
  /** A 1 for each event that some transition took. */
  isTaken = new Uint8Array(0);
  transitions = 0;
  cutOff: CutOff | undefined;
  /** The state being expanded. All before it are done. */
  current = 0;
  private readonly batch: Batch;
  private readonly packer: Packer;

  constructor(
    readonly system: System,
    readonly questions: Questions,
    readonly store: StateStore,
    readonly budget: Budget,
  ) {
    this.findings = new Findings(questions, budget);
    this.graph = questions.asksOfRuns ? new Graph(budget) : undefined;
    this.batch = new Batch(BATCH_SUCCESSORS + system.maxMoves + 1);
    this.packer = new Packer(questions, store, this.batch, this.findings.steps);
    this.audits = new Audits(this);
  }

  stateAt(state: number): State {
    const { system, store } = this;
    return system.settled({ control: system.controls.all[store.controlOf(state)]!, context: store.contextOf(state) });
  }

  async run(initial: State): Promise<void> {
    try {
      this.seed(initial.control, this.questions.canonical(initial.context));
      await this.expandAll(initial);
      this.audits.final(initial);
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

  private async expandAll(initial: State): Promise<void> {
    const isUnfinished = (): boolean => this.current < this.store.count && !this.cutOff;
    this.advance(STATES_BEFORE_EARLY_AUDIT);
    if (isUnfinished()) this.audits.early(initial);
    do {
      if (this.current >= STATES_BEFORE_GIVING_UP && this.findings.isSettled()) this.cutOff = 'violation';
      else this.advance(this.current + STATES_BETWEEN_PAUSES);
      await setImmediate();
    } while (isUnfinished());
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
      if (misfit && !this.cutOff) {
        this.audits.landmarks.add(this.current);
        store.admit(misfit.control.id, misfit.context);
      }
      batch.reset(store.layout.codec.width);
    }
  }

  /** Adds the state's successors to the batch. If one does not fit the layout, adds none and returns it. */
  private expand(state: number): State | undefined {
    const { system, store, batch, packer, audits } = this;
    const control = system.controls.all[store.controlOf(state)]!;
    const stored = store.contextOf(state);
    const context = system.care.keepsObjects ? control.template.context : stored;
    if (!this.findings.examine(state, control, context)) return undefined;

    const sizeBefore = batch.size;
    packer.begin(state, control, context, stored);
    try {
      system.fanOut(control, context, packer);
    } catch (cause) {
      if (isSignal(cause)) throw cause;
      audits.blame(state, cause instanceof ModelError ? cause : new ModelError(messageOf(cause), { cause }));
    }
    if (!packer.isParentIntact(control.id)) audits.blame(state, new ModelError(MUTATION));
    if (packer.misfit) {
      batch.size = sizeBefore;
      return packer.misfit;
    }
    audits.afterExpanding(state);
    if (!this.hasDueEvent(sizeBefore) && control.template.status !== 'done') this.findings.noteDeadlock(state);
    return undefined;
  }

  private hasDueEvent(firstEntry: number): boolean {
    const { batch } = this;
    const { all, hasOptional } = this.system.stimuli;
    if (!hasOptional) return batch.size > firstEntry;
    return batch.events.subarray(firstEntry, batch.size).some((eventIndex) => all[eventIndex]!.standing === 'due');
  }

  private flush(): void {
    const { batch } = this;
    const eventCount = this.system.stimuli.all.length;
    const added = this.store.add(batch);
    this.transitions += added;
    const isTaken = (this.isTaken = this.budget.extend(this.isTaken, eventCount));
    for (let entry = 0; entry < added; entry++) isTaken[batch.events[entry]!] = 1;
    if (added < batch.size) this.cutOff = 'maxStates';
    this.graph?.append(batch, added < batch.size ? batch.parents[added]! : this.current, eventCount);
  }
}
