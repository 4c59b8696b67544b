const MAX_QUOTED_CHARACTERS = 60;
const MAX_LISTED = 40;

/** A user's value as it may appear in a message: short, on one line, and free of control characters. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    const short = value.length > MAX_QUOTED_CHARACTERS ? `${value.slice(0, MAX_QUOTED_CHARACTERS)}…` : value;
    return JSON.stringify(short).replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, escapeCharacter);
  }
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value === null || value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'a mapping' : `a ${typeof value}`;
}

function escapeCharacter(character: string): string {
  return `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, '0')}`;
}

/** The choice that `word` is, letter case aside. */
export function sameWord(word: string, choices: readonly string[]): string | undefined {
  if (choices.includes(word)) return word;
  const lower = word.trim().toLowerCase();
  return choices.find((choice) => choice.toLowerCase() === lower);
}

/** The mend for a word that is none of `choices`: the nearest spelling, or else the choices themselves. */
export function suggest(word: string, choices: readonly string[]): string {
  const near = nearest(word, choices);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  if (choices.length === 0) return 'There are none.';
  const listed = choices.slice(0, MAX_LISTED).map((choice) => (/^[\w.$-]+$/.test(choice) ? choice : quote(choice)));
  return `Use one of: ${listed.join(', ')}${choices.length > MAX_LISTED ? ', …' : '.'}`;
}

/** The choice that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const typed = lettersOf(word);
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const choice of choices) {
    const distance = editDistance(typed, lettersOf(choice));
    if (distance >= bestDistance) continue;
    best = choice;
    bestDistance = distance;
  }
  if (best !== undefined || typed.length < 3) return best;
  const overlaps = (letters: string): boolean =>
    letters.includes(typed) || (letters.length >= 3 && typed.includes(letters));
  return choices.find((choice) => overlaps(lettersOf(choice)));
}

function lettersOf(word: string): string {
  return word
    .slice(0, MAX_QUOTED_CHARACTERS)
    .normalize('NFKD')
    .replace(/[\p{M}\s_-]/gu, '')
    .toLowerCase();
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    const distances = [row];
    rows.push(distances);
    for (let column = 1; column <= to.length; column++) {
      const substitution = at(row - 1, column - 1) + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swap = swapped ? at(row - 2, column - 2) + 1 : Infinity;
      distances.push(Math.min(at(row - 1, column) + 1, at(row, column - 1) + 1, substitution, swap));
    }
  }
  return at(from.length, to.length);
}
