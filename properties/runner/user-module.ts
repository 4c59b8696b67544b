import { createJiti } from 'jiti';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../impl/errors.js';

/**
 * Runs a user's TypeScript or JavaScript file and gives its exports. It may import schedcheck, xstate and fast-check
 * wherever it lies, and gets the copies that are running.
 */
export async function importUserModule(path: string): Promise<Record<string, unknown>> {
  if (!isFile(path)) throw new InputError(`${path}: there is no such file`);
  const jiti = createJiti(import.meta.url, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    virtualModules: {
      schedcheck: await import('../index.js'),
      xstate: await import('xstate'),
      'fast-check': await import('fast-check'),
    },
  });
  try {
    return await jiti.import<Record<string, unknown>>(resolve(path));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    throw new InputError(`${path} could not be loaded: ${message.split('\nRequire stack')[0]}`, { cause: error });
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
