import type { Command } from 'commander';
import { jsonFlag, lazily, wholeNumber } from './shared.js';

export function declareCheck(program: Command): void {
  program
    .command('check')
    .description("explore every state of the scheduler's models, or of your own xstate machine")
    .argument('[models...]', 'built-in models or files that export the options of check(); all built-in by default')
    .option('--thorough', 'use the deep bounds of the built-in models')
    .option('--max-states <count>', 'fail rather than store more states for one model', wholeNumber(1))
    .option('--max-memory <MiB>', 'fail rather than use more memory for one model', wholeNumber(1, 2 ** 30))
    .option('--worst-cases <folder>', 'write the longest waits of the models as scenarios; alone, checks nothing else')
    .addOption(jsonFlag())
    .action(lazily(() => import('../commands/check.js')));
}
