import type { Command } from 'commander';
import { declareClassify } from './classify.js';
import { declareImport } from './import.js';

/** Every command, in the order of `--help`. These files import nothing heavy. */
export const declarations: readonly ((program: Command) => void)[] = [
  // One a line.
  declareImport,
  declareClassify,
];
