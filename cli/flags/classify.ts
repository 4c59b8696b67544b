import type { Command } from 'commander';
import { withTimeWindow } from './import.js';
import { jsonFlag, lazily, wholeNumber } from './shared.js';

export function declareClassify(program: Command): void {
  const command = program
    .command('classify')
    .description('find who would be interactive in a kernel trace')
    .argument('<trace>', 'ftrace, trace-cmd report, perf script or systrace text, plain or gzipped')
    .option('--display-server <pid>', 'its pid or name (default: found by name)')
    .option('--edge-slots <count>', 'edges in and out for each process (default: 12)', wholeNumber(1, 4096));
  withTimeWindow(command)
    .addOption(jsonFlag())
    .action(lazily(() => import('../commands/classify.js')));
}
