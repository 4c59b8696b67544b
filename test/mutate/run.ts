// `npm run mutate`: makes mechanical edits to a copy of the built product, one at a time, and sees which `verify` catches.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { randomStream } from '../../impl/machine/random.js';
import { describeEdit, type Edit, editsIn } from './edits.js';

const PROBE = fileURLToPath(new URL('probe.mjs', import.meta.url));
const GATE = ['dist/cli/main.js', 'verify', '--fresh', '--no-shrink', '--workers', '1'];
const GATE_LIMIT_MS = 600_000;

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '150' },
    seed: { type: 'string', default: '1' },
    files: { type: 'string', default: '^impl/(machine|x|graph|schedulers)/(?!survey|linux|time-sharing|plug-in)' },
    only: { type: 'string', default: '' },
    'long-runs': { type: 'boolean', default: false },
    quick: { type: 'boolean', default: false },
  },
});
const [count, seed] = [Number(flags.count), Number(flags.seed)];
if (!Number.isInteger(count) || count < 1 || !Number.isInteger(seed))
  throw new Error('--count and --seed take whole numbers');

const copy = mkdtempSync(join(tmpdir(), 'schedcheck-mutate-'));
process.on('exit', () => rmSync(copy, { recursive: true, force: true }));

function node(...parameters: string[]): { passed: boolean; output: string } {
  const options = { cwd: copy, encoding: 'utf8', timeout: GATE_LIMIT_MS, killSignal: 'SIGKILL' } as const;
  const { status, signal, stdout } = spawnSync(process.execPath, ['--max-old-space-size=1024', ...parameters], options);
  // An interruption must not count as a catch.
  if (signal === 'SIGINT' || status === 130) process.exit(130);
  return { passed: status === 0, output: stdout.trim() };
}

/** The probe is a part of the gate that stops at its first failure. The whole gate runs only if that part passes. */
function outcome(): string {
  const { passed, output } = node(PROBE, 'compare');
  if (!passed) return 'caught by a crash';
  if (output !== 'changed') return output;
  return flags.quick || node(...GATE).passed ? 'SURVIVED' : 'caught by the rest of the gate';
}

function outcomeWith({ file, line, after }: Edit): string {
  const path = join(copy, 'dist', file);
  const text = readFileSync(path, 'utf8');
  writeFileSync(
    path,
    text
      .split('\n')
      .toSpliced(line - 1, 1, after)
      .join('\n'),
  );
  const result = outcome();
  writeFileSync(path, text);
  return result;
}

for (const name of ['package.json', 'dist', 'scenarios']) cpSync(name, join(copy, name), { recursive: true });
symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
const random = randomStream(seed, 0);
const all = editsIn('dist', new RegExp(flags.files)).filter((edit) => new RegExp(flags.only).test(describeEdit(edit)));
const shuffled = all.map((edit) => ({ edit, place: random() })).sort((a, b) => a.place - b.place);
if (all.length === 0) throw new Error('no edit matches --files and --only');
if (
  !node(PROBE, 'record', flags['long-runs'] ? 'all' : 'short').passed ||
  outcome() !== 'unchanged' ||
  !(flags.quick || node(...GATE).passed)
) {
  throw new Error('the gate fails without any edit; see npm run verify');
}

const outcomes = shuffled.slice(0, count).map(({ edit }) => {
  const result = outcomeWith(edit);
  console.log(`${result.padEnd(32)}${describeEdit(edit)}`);
  return result;
});
const counted = (word: string): number => outcomes.filter((result) => result.startsWith(word)).length;
const [caught, survived] = [counted('caught'), counted('SURVIVED')];
console.log(
  `\n${outcomes.length} of ${all.length} possible edits, seed ${seed}: ${counted('unchanged')} changed no log.`,
);
console.log(`${caught} of the other ${caught + survived} were caught, and ${survived} survived.`);
