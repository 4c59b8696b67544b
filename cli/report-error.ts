import { CommanderError } from 'commander';
import { InputError, messageOf, PluginFault } from '../impl/errors.js';
import { ExitStatus } from './exit.js';
import { printJsonError } from './terminal/streams.js';
import { safeLines } from './terminal/text.js';

/** Tells the user about an error that ended a command, and gives the exit status for it. */
export function reportError(error: unknown): number {
  if (error instanceof CommanderError) {
    if (process.argv.includes('--json')) printJsonError(error.message.replace(/^error: /, ''));
    return ExitStatus.badInput;
  }
  const isExpected = error instanceof InputError || error instanceof PluginFault;
  const message = messageOf(error);
  const trace = error instanceof Error ? (error.stack ?? message) : message;
  process.stderr.write(`${safeLines(isExpected ? `error: ${message}` : `This is a fault in schedcheck.\n${trace}`)}\n`);
  if (process.argv.includes('--json')) printJsonError(message);
  if (!isExpected) return ExitStatus.ownFault;
  return error instanceof InputError ? ExitStatus.badInput : ExitStatus.checkFailed;
}
