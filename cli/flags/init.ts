import type { Command } from 'commander';
import { jsonFlag, lazily } from './shared.js';

export function declareInit(program: Command): void {
  program
    .command('init')
    .description('write a starter plug-in and a CI workflow')
    .argument('[folder]', 'where to write them', '.')
    .addOption(jsonFlag())
    .action(lazily(() => import('../commands/init.js')));
}
