import type { MachineContext } from 'xstate';
import { compileCodec, type Codec } from './codec.js';
import { bitsFor, UNSEEN, type Shape, type Widener } from './shape.js';

/** How states are packed for now. The search moves to a wider layout when it meets a state that does not fit. */
export class Layout {
  readonly codec: Codec;

  constructor(
    private readonly widener: Widener,
    private readonly controlBits = 0,
    private readonly shape: Shape = UNSEEN,
  ) {
    this.codec = compileCodec(controlBits, shape);
  }

  admitting(control: number, context: MachineContext): Layout {
    const controlBits = Math.max(this.controlBits, bitsFor(control));
    return new Layout(this.widener, controlBits, this.widener.widen(this.shape, context));
  }
}
