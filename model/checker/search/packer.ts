import type { AnyEventObject, AnyMachineSnapshot, MachineContext } from 'xstate';
import type { Sink } from '../direct/fan-out.js';
import type { Control } from '../machine/control.js';
import type { State } from '../machine/system.js';
import type { Questions } from '../questions.js';
import type { Batch } from './batch.js';
import type { StepWatch } from './step-watch.js';
import { sameWords, type StateStore } from './store.js';

/** Packs the successors of one state into the batch. */
export class Packer implements Sink {
  /** A successor that the layout has no room for. */
  misfit: State | undefined;
  private parent = 0;
  private parentContext: MachineContext = {};
  /** The parent's snapshot, while there are `steps` to ask. */
  private before: AnyMachineSnapshot | undefined;

  constructor(
    private readonly questions: Questions,
    private readonly store: StateStore,
    private readonly batch: Batch,
    private readonly steps: StepWatch,
  ) {}

  begin(parent: number, control: Control, context: MachineContext, stored: MachineContext): void {
    this.before = this.steps.isWatching ? control.snapshot(context) : undefined;
    this.parent = parent;
    this.parentContext = stored;
    this.misfit = undefined;
  }

  accept(control: Control, stepped: MachineContext, eventIndex: number, event: AnyEventObject): void {
    const { batch, store, parent, parentContext } = this;
    const { codec } = store.layout;
    const { size } = batch;
    if (this.before) this.steps.examine(parent, this.before, event, control.snapshot(stepped));
    const context = this.questions.canonical(stepped);
    const { id, hasInitialKeys } = control;
    const at = size * codec.width;
    const parentAt = parent * codec.width;
    if (codec.packChange(id, context, batch.words, at, parentContext, store.words, parentAt, hasInitialKeys)) {
      batch.parents[size] = parent;
      batch.events[size] = eventIndex;
      batch.size = size + 1;
    } else this.misfit ??= { control, context };
  }

  /** Whether the parent's context still packs to the words that it came from. */
  isParentIntact(control: number): boolean {
    const { batch, store } = this;
    const { codec } = store.layout;
    const spare = batch.size * codec.width;
    return (
      codec.pack(control, this.parentContext, batch.words, spare) &&
      sameWords(store.words, this.parent * codec.width, batch.words, spare, codec.width)
    );
  }
}
