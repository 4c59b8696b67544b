import type { TracedTask, Wake } from './recording.js';

const WAKES_PER_BLOCK = 4096;
const TIMES_PER_WAKE = 4;

interface Block {
  readonly timesNs: Float64Array;
  readonly wakees: TracedTask[];
  readonly wakers: (TracedTask | undefined)[];
}

/** A list of wakes, kept in typed arrays: one object each would take much more memory. */
export class WakeLog implements Iterable<Wake> {
  length = 0;
  private readonly blocks: Block[] = [];

  push({ atNs, wakee, wakeeCpuNs, sleptNs, waker, wakerCpuNs }: Wake): void {
    const index = this.length++ % WAKES_PER_BLOCK;
    if (index === 0) {
      this.blocks.push({ timesNs: new Float64Array(WAKES_PER_BLOCK * TIMES_PER_WAKE), wakees: [], wakers: [] });
    }
    const block = this.blocks.at(-1)!;
    block.timesNs.set([atNs, wakeeCpuNs, sleptNs, wakerCpuNs], index * TIMES_PER_WAKE);
    block.wakees.push(wakee);
    block.wakers.push(waker);
  }

  *[Symbol.iterator](): Iterator<Wake> {
    for (const { timesNs, wakees, wakers } of this.blocks) {
      for (const [index, wakee] of wakees.entries()) {
        const [atNs = 0, wakeeCpuNs = 0, sleptNs = 0, wakerCpuNs = 0] = timesNs.subarray(index * TIMES_PER_WAKE);
        yield { atNs, wakee, wakeeCpuNs, sleptNs, waker: wakers[index], wakerCpuNs };
      }
    }
  }
}
