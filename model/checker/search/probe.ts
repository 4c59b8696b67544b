import { Source } from '../source.js';
import type { Batch } from './batch.js';

const REFILLED_AT_ONCE = 256;
export const DISTANCE_BITS = 8;
/** An exact table cannot hold a state so far from its slot. */
export const CROWDED = -1;

/** The arrays of a store. */
export interface Shelves {
  count: number;
  readonly maxStates: number;
  readonly words: Int32Array;
  readonly parents: Int32Array;
  /** Open addressing. The top `tableBits` of a hash choose the slot, and an entry begins with the rest of the hash. */
  readonly table: Int32Array;
  readonly tableBits: number;
  /** Keeps the compiler from dropping the reads that warm the cache. */
  prefetched: number;
}

/** The hash table's loops, written out for states of one width. */
export interface Probe {
  /** Adds the batch's new states. Returns how many entries it did before the store was full, or {@link CROWDED}. */
  add(shelves: Shelves, batch: Batch): number;
  /** Enters all states in an empty table. Returns 0 or {@link CROWDED}. */
  refill(shelves: Shelves): number;
}

/** Code for one kind of entry. It may use `slot`, `key` and the state's words `w0`, `w1`… */
interface Entries {
  /** What the entry holds below the hash, while it is in its first slot. */
  readonly rest: string;
  readonly isMatch: string;
  readonly moveOn: string;
  readonly entry: (state: string) => string;
}

/** An entry ends in the state's number plus one. A match of the hash is confirmed by the words themselves. */
function numbered(width: number): Entries {
  const words = Array.from(
    { length: width },
    (_, word) => `words[((found & mask) - 1) * ${width} + ${word}] === w${word}`,
  );
  return {
    rest: '0',
    isMatch: `(found & ~mask) === key && ${words.join(' && ')}`,
    moveOn: '',
    entry: (state) => `key | (${state} + 1)`,
  };
}

/**
 * An entry ends in the state's second word, and its distance from its first slot plus one. For each second word the
 * hash is one to one in the first, so the entry is the whole state, and nothing need be fetched to confirm a match.
 */
function exact(width: number): Entries {
  return {
    rest: width === 1 ? '1' : `(w1 << ${DISTANCE_BITS}) | 1`,
    isMatch: 'found === key',
    moveOn: `key = (key + 1) | 0; if ((key & ${2 ** DISTANCE_BITS - 1}) === 0) return ${CROWDED};`,
    entry: () => 'key',
  };
}

function compileProbe(width: number, isExact: boolean): Probe {
  const { rest, isMatch, moveOn, entry } = (isExact ? exact : numbered)(width);
  const each = (write: (word: number) => string): string =>
    Array.from({ length: width }, (_, word) => write(word)).join(' ');
  const opening = `
    const { table, tableBits, words, parents } = shelves;
    const shift = 32 - tableBits, mask = table.length - 1;
    let prefetched = 0;`;
  const load = (array: string, index: string): string =>
    each((word) => `const w${word} = ${array}[${index} * ${width} + ${word}];`);
  // Looking up is mostly waiting for memory. A loop with no branch to mispredict goes first, so that the waits overlap.
  const hashAll = (loading: string): string => `
    for (let at = 0; at < size; at++) {
      ${loading}
      let hash = 0;
      ${each((word) => `hash = Math.imul(hash ^ w${word}, 0x9e3779b1); hash ^= hash >>> 15;`)}
      hashes[at] = Math.imul(hash, 0x85ebca6b);
    }
    for (let at = 0; at < size; at++) prefetched |= table[hashes[at] >>> shift];
    shelves.prefetched = prefetched;`;
  const start = `let slot = hashes[at] >>> shift, key = (hashes[at] << tableBits) | ${rest};`;

  return new Source().compile<Probe>(`{
    add(shelves, { size, hashes, states, words: incoming, parents: incomingParents }) {
      ${opening}
      const limit = Math.min(shelves.maxStates, mask) | 0;
      ${hashAll(load('incoming', 'at'))}
      entries: for (let at = 0; at < size; at++) {
        ${load('incoming', 'at')}
        ${start}
        for (let found = table[slot]; found !== 0; found = table[(slot = (slot + 1) & mask)]) {
          if (${isMatch}) { ${isExact ? '' : 'states[at] = (found & mask) - 1;'} continue entries; }
          ${moveOn}
        }
        if (shelves.count >= limit) return at;
        const state = (states[at] = shelves.count++);
        ${each((word) => `words[state * ${width} + ${word}] = w${word};`)}
        parents[state] = incomingParents[at];
        table[slot] = ${entry('state')};
      }
      return size;
    },

    refill(shelves) {
      ${opening}
      const hashes = new Int32Array(${REFILLED_AT_ONCE});
      for (let first = 0; first < shelves.count; first += hashes.length) {
        const size = Math.min(hashes.length, shelves.count - first);
        ${hashAll(load('words', '(first + at)'))}
        for (let at = 0; at < size; at++) {
          ${load('words', '(first + at)')}
          ${start}
          for (; table[slot] !== 0; slot = (slot + 1) & mask) { ${moveOn} }
          table[slot] = ${entry('first + at')};
        }
      }
      return 0;
    },
  }`);
}

const probes = new Map<string, Probe>();

/** An exact probe takes states of one or two words, and does not tell the number of a state that it had before. */
export function probeFor(width: number, isExact: boolean): Probe {
  const key = `${width} ${isExact}`;
  if (!probes.has(key)) probes.set(key, compileProbe(width, isExact));
  return probes.get(key)!;
}
