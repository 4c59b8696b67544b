import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Generates and compiles a twin's verifier in `folder`. Returns a function that runs its search alone. */
export function prepareSpin(twin, folder) {
  const run = (command, words) => execFileSync(command, words, { cwd: folder, encoding: 'utf8' });
  const defines = Object.entries(twin.defines).map(([name, value]) => `-D${name}=${String(value)}`);
  // Without -o2, SPIN drops from the state any variable that is written but never read.
  run('spin', ['-o2', ...defines, '-a', join(import.meta.dirname, `${twin.model}.pml`)]);
  run('gcc', [
    '-O2',
    '-w',
    '-DSAFETY',
    '-DNOREDUCE',
    '-DNOFAIR',
    '-DNOBOUNDCHECK',
    '-DMEMLIM=8192',
    '-o',
    'pan',
    'pan.c',
  ]);

  // SPIN is told the depth and the number of states beforehand, so that it neither grows nor wastes anything.
  const sizes = [`-m${twin.spin.depth + 100}`, `-w${Math.ceil(Math.log2(twin.spin.states))}`];
  return () => {
    const report = run('bash', ['-c', 'TIMEFORMAT="cpu %U %S"; { time ./pan "$@"; } 2>&1', 'pan', ...sizes]);
    if (/too small|not completed/.test(report)) throw new Error(`SPIN did not finish ${twin.name}:\n${report}`);
    const figure = (pattern) => Number(pattern.exec(report)[1].replace(',', '.'));
    return {
      ok: figure(/errors: (\d+)/) === 0,
      states: figure(/(\S+) states, stored/),
      // SPIN counts the step into the initial state too.
      transitions: figure(/(\S+) transitions \(/) - 1,
      cpuSeconds: figure(/cpu (\S+)/) + figure(/cpu \S+ (\S+)/),
      peakBytes: figure(/(\S+)\s+total actual memory/) * 2 ** 20,
    };
  };
}
