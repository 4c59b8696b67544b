import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, type FSWatcher, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import { untilInterrupted } from './interrupt.js';
import { colour } from './terminal/colour.js';
import { print } from './terminal/output.js';

/** Editors save in several steps. */
const SETTLE_MS = 100;

/** Resolves at the next save. Folders are watched, because many editors save by replacing the file. */
function nextSave(files: readonly string[]): Promise<void> {
  return new Promise((settle) => {
    let timer: NodeJS.Timeout | undefined;
    const finish = (): void => {
      for (const watcher of watchers) watcher.close();
      settle();
    };
    const folders = [...new Set(files.map((file) => dirname(file)))].filter((folder) => existsSync(folder));
    const watchers: FSWatcher[] = folders.map((folder) =>
      watch(folder, (_, name) => {
        if (name !== null && !files.includes(join(folder, name))) return;
        clearTimeout(timer);
        timer = setTimeout(finish, SETTLE_MS);
      }),
    );
  });
}

/**
 * Runs this same command, less `--watch`, now and after every save, until Ctrl-C. Each run is a process of its own, so
 * that no module is stale and a run that is out of date can be dropped.
 */
export async function rerunOnSave(listFiles: () => string[]): Promise<void> {
  const words = [...process.execArgv, ...process.argv.slice(1).filter((word) => word !== '--watch')];
  let child: ChildProcess | undefined;
  let exited: Promise<unknown> = Promise.resolve();
  const loop = async (): Promise<void> => {
    for (;;) {
      const saved = nextSave(listFiles());
      child = spawn(process.execPath, words, { stdio: ['ignore', 'inherit', 'inherit'] });
      exited = once(child, 'exit');
      child.on('exit', () => child?.killed || print(colour.dim('\nWatching for changes. Ctrl-C ends.')));
      await saved;
      child.kill('SIGKILL');
      await exited;
      print(colour.dim('\nSaved; running again.\n'));
    }
  };
  await untilInterrupted(loop());
  child?.kill('SIGINT');
  await exited;
}
