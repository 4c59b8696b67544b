// The model checker beside SPIN and xstate/graph, in CPU time. Needs spin and gcc.
// Usage: checker.ts [--rounds N] [--skip-huge]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { table } from '../../cli/terminal/table.js';
import { prepareSpin } from './checker/spin.js';
import { HUGE_EPOCH, LARGE_EDGES, LARGE_EPOCH, SMALL_EDGES, SMALL_EPOCH } from './checker/twins.js';

const ROOT = join(import.meta.dirname, '../..');
const MAX_BYTES_PER_STATE = 100;
const LABELS = {
  spin: 'SPIN, search alone',
  bare: 'ours, search alone',
  plain: 'ours, with invariants',
  statechart: 'ours, as parallel regions',
  hinted: 'ours, with invariants and hints',
  symmetry: 'ours, with invariants and symmetry',
  interpreter: 'ours, interpreter only',
  'xstate/graph': 'xstate/graph',
};

const { values: flags } = parseArgs({ options: { rounds: { type: 'string' }, 'skip-huge': { type: 'boolean' } } });
const rounds = Number(flags.rounds ?? 3);

/** Each engine with the least speed, as a multiple of SPIN's, that is asked of it. */
const RACES = [
  { twin: SMALL_EPOCH, rounds: 1, targets: { plain: 0, interpreter: 0, 'xstate/graph': 0 } },
  { twin: SMALL_EDGES, rounds: 1, targets: { plain: 0, interpreter: 0, 'xstate/graph': 0 } },
  { twin: LARGE_EPOCH, rounds, targets: { bare: 1.5, plain: 1.5, hinted: 1.5, statechart: 1 } },
  { twin: LARGE_EDGES, rounds: 1, targets: { plain: 1.5, symmetry: 10 } },
  ...(flags['skip-huge'] ? [] : [{ twin: HUGE_EPOCH, rounds: 1, targets: { plain: 1.5, statechart: 1 } }]),
];

/** Compiles model/ under node_modules, from where it finds xstate. */
function build(folder) {
  const project = {
    extends: join(ROOT, 'tsconfig.json'),
    compilerOptions: { outDir: '.' },
    include: [join(ROOT, 'model')],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  execFileSync('npx', ['tsc', '-p', folder], { cwd: ROOT, stdio: 'inherit' });
}

/** The engines take turns, so that a busy spell falls on all alike. Each keeps its best round. */
function race({ twin, rounds, targets }, folder) {
  const runSpin = prepareSpin(twin, folder);
  const runOurs = (engine) => {
    const words = [join(import.meta.dirname, 'checker/contestant.mjs'), folder, engine, JSON.stringify(twin)];
    return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
  };
  const best = new Map();
  for (let round = 0; round < rounds; round++) {
    for (const engine of ['spin', ...Object.keys(targets)]) {
      const figures = engine === 'spin' ? runSpin() : runOurs(engine);
      if (figures.cpuSeconds < (best.get(engine)?.cpuSeconds ?? Infinity)) best.set(engine, figures);
    }
  }
  return best;
}

function missesOf({ twin, targets }, engine, figures, speed) {
  const { states, transitions } = twin.spin;
  // SPIN rounds counts of nine digits to eight.
  const isCountOff =
    figures.states !== states || Math.abs((figures.transitions ?? transitions) / transitions - 1) > 1e-7;
  const isLarge = engine !== 'spin' && figures.states >= 2e6;
  return [
    !figures.ok && 'the verdict is not ok',
    engine !== 'symmetry' &&
      isCountOff &&
      `${figures.states} states and ${figures.transitions} transitions are not the pinned counts`,
    speed < targets[engine] && `under ${targets[engine]} times SPIN's speed`,
    isLarge && figures.peakBytes / figures.states > MAX_BYTES_PER_STATE && `over ${MAX_BYTES_PER_STATE} bytes a state`,
  ].filter(Boolean);
}

for (const tool of ['spin', 'gcc']) {
  if (!spawnSync(tool, ['-V']).error) continue;
  console.error(`The checker's benchmark needs ${tool}. On Debian: apt-get install spin gcc`);
  process.exit(2);
}

mkdirSync(join(ROOT, 'node_modules/.cache'), { recursive: true });
const folder = mkdtempSync(join(ROOT, 'node_modules/.cache/checker-bench-'));
const whole = (number) => Math.round(number).toLocaleString('en-US');
try {
  build(folder);
  for (const entry of RACES) {
    const best = race(entry, folder);
    const rows = [...best].map(([engine, figures]) => {
      const { states, cpuSeconds, peakBytes } = figures;
      const speed = best.get('spin').cpuSeconds / cpuSeconds;
      const misses = missesOf(entry, engine, figures, speed);
      if (misses.length > 0) process.exitCode = 1;
      const perState = states >= 1e6 ? whole(peakBytes / states) : '';
      const times = [cpuSeconds.toFixed(2), whole(states / cpuSeconds), speed.toPrecision(3)];
      return [LABELS[engine], whole(states), ...times, whole(peakBytes / 2 ** 20), perState, misses.join('; ')];
    });
    const header = [entry.twin.name, 'states', 'CPU s', 'states/s', '× SPIN', 'MiB', 'bytes/state', ''];
    console.log(`${table(rows, { header, right: [1, 2, 3, 4, 5, 6] })}\n`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
