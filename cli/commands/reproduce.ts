import { join } from 'node:path';
import { experiments } from '../../scenarios/experiments/index.js';
import { isNewMiss, type Row } from '../../scenarios/experiments/rows.js';
import { PAGE_FILE, writeReproduction } from '../reproduce/files.js';
import { NUMBER_COLUMNS, ROW_HEADER, rowCells, summarise } from '../reproduce/wording.js';
import { colour } from '../terminal/colour.js';
import { print, printJson } from '../terminal/output.js';
import { table } from '../terminal/table.js';
import { counted, safe } from '../terminal/text.js';

interface ReproduceFlags {
  readonly out: string;
  readonly json?: boolean;
}

/** Fails on a miss that is not a known one. */
export async function run({ out, json }: ReproduceFlags): Promise<boolean> {
  const rows = await writeReproduction(experiments, out);
  const newMisses = rows.filter(isNewMiss).length;
  const ok = newMisses === 0;
  if (json) {
    printJson({ ok, rows });
    return ok;
  }
  const lines = rows.map((row) => [...rowCells(row), verdict(row)]);
  print(`${table(lines, { header: [...ROW_HEADER, 'verdict'], right: NUMBER_COLUMNS })}\n`);
  print(summarise(rows));
  if (!ok) print(colour.red(`${counted(newMisses, 'row')} that used to hold now missed.`));
  print(`The plots, and the likely reason for each miss: ${safe(join(out, PAGE_FILE))}`);
  return ok;
}

function verdict(row: Row): string {
  if (row.within) return colour.green('within');
  return isNewMiss(row) ? colour.red('misses, unexplained') : colour.yellow('misses');
}
