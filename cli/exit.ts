import { CommanderError } from 'commander';
import { InputError, messageOf, PluginFault } from '../impl/errors.js';
import { flushOutput, printJsonError } from './terminal/output.js';
import { safeLines } from './terminal/text.js';

export const ExitStatus = { ok: 0, checkFailed: 1, badInput: 2, ownFault: 3 } as const;

/** Tells the user about an error that ended a command, and gives the exit status for it. */
export function reportError(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return ExitStatus.ok;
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

/** A plug-in may have left a timer running, so the process is ended, but not before a slow pipe has taken all output. */
export function exitOnceFlushed(status: number): void {
  process.exitCode = status;
  void flushOutput().then(() => process.exit(status));
}
