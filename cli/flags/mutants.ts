import type { Command } from 'commander';
import { jsonFlag, lazily, wholeNumber } from './shared.js';

export function declareMutants(program: Command): void {
  program
    .command('mutants')
    .description('test the suite itself on schedulers with one fault each')
    .argument('[mutants...]', 'only these (default: all, and every check must kill one)')
    .option('--seed <number>', 'seed of the generated workloads', wholeNumber(Number.MIN_SAFE_INTEGER), 1)
    .option('--runs <count>', 'the most workloads for each mutant', wholeNumber(1), 3000)
    .addOption(jsonFlag())
    .action(lazily(() => import('../commands/mutants.js')));
}
