import type { Command } from 'commander';

/** Every command, in the order of `--help`. These files import nothing heavy. */
export const declarations: readonly ((program: Command) => void)[] = [
  // One a line.
];
