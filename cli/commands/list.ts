import { dirname } from 'node:path';
import { type Entry, inventory } from '../../properties/runner/inventory.js';
import { loadSuite } from '../../properties/runner/suite.js';
import type { ListKind } from '../flags/list.js';
import { shortPath } from '../reports/wording.js';
import { colour } from '../terminal/colour.js';
import { print, printJson } from '../terminal/output.js';
import { table } from '../terminal/table.js';
import { safe } from '../terminal/text.js';

/** The refutations are many, and `verify` shows them as a matrix. */
const SHOWN_BY_DEFAULT: readonly ListKind[] = ['properties', 'schedulers', 'models', 'scenarios'];

function draw(kind: ListKind, entries: readonly Entry[]): string {
  const folder = entries[0]?.path === undefined ? '' : ` in ${safe(shortPath(dirname(entries[0].path)))}`;
  const rows = entries.map(({ name, summary }) => [
    `  ${safe(name)}`,
    safe(summary.split(/(?<=\.)\s(?=[A-Za-z])/)[0] ?? ''),
  ]);
  return `${colour.bold(kind)}${folder}\n${table(rows)}`;
}

export async function run(kind: ListKind | undefined, flags: { plugin?: string[]; json?: boolean }): Promise<void> {
  const suite = await loadSuite(flags.plugin ?? []);
  const lists = (kind ? [kind] : SHOWN_BY_DEFAULT).map((shown) => [shown, inventory[shown](suite)] as const);
  if (flags.json) printJson(Object.fromEntries(lists));
  else print(lists.map(([shown, entries]) => draw(shown, entries)).join('\n\n'));
}
