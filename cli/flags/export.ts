import { type Command, Option } from 'commander';
import { jsonFlag, lazily, pluginFlag } from './shared.js';

export function declareExport(program: Command): void {
  program
    .command('export')
    .description('write a scenario or counterexample out, to try it on a real kernel')
    .argument('<file>', 'the scenario')
    .addOption(new Option('--format <format>', 'what to write').choices(['rt-app']).default('rt-app'))
    .option('--out <file>', 'where to write it (default: standard output)')
    .addOption(pluginFlag())
    .addOption(jsonFlag())
    .action(lazily(() => import('../commands/export.js')));
}
