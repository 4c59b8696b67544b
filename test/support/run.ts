// uvu alone exits 0 on an empty run, a forgotten .run(), a throwing hook, a thrown string,
// a stuck await or a leftover .only, and hangs on a live timer. This runner fails on each.
// Usage: run.ts [file or folder...]
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const LIVE_HANDLE_GRACE_MS = 5000;

function testFiles(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .sort()
    .map((name) => join(path, name));
}

globalThis.UVU_DEFER = 1;
globalThis.UVU_INDEX = 0;
const uvu = await import('uvu');
let passed = 0;
let failed = 0;
let finished = false;

function fail(message, count = 1) {
  console.error(message);
  failed += count;
}

async function runFile(file) {
  const suites = [];
  globalThis.UVU_QUEUE = [suites];
  console.log(file);
  await import(pathToFileURL(resolve(file)).href);
  const started = suites.splice(0);
  uvu.test.run();
  const declared = readFileSync(file, 'utf8').match(/= suite\(/g)?.length ?? 0;
  if (started.length < Math.max(1, declared)) fail(`${file}: a suite has no .run()`);
  for (const suite of started) {
    const [errors, ran, skipped, total] = await suite();
    passed += ran;
    if (ran < total) fail(errors === true ? `${file}: a hook threw, or a test threw a non-error` : errors, total - ran);
    if (skipped > 0) fail(`${file}: .only or .skip left tests out`);
    if (total === 0) fail(`${file}: a suite has no tests`);
  }
  const forgotten = await silently(suites[0]);
  if (forgotten[3] > 0) fail(`${file}: tests were declared after the last .run()`);
}

async function silently(action) {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = () => true;
  try {
    return await action();
  } finally {
    process.stdout.write = write;
  }
}

process.on('exit', () => {
  if (finished) return;
  console.error('The run ended before its last test: a promise never settled, or a test called exit.');
  process.exitCode = 1;
});

const paths = process.argv.slice(2);
for (const file of (paths.length > 0 ? paths : ['test']).flatMap(testFiles)) {
  await runFile(file).catch((error) => fail(`${file}: ${error?.stack ?? error}`));
}
if (passed + failed === 0) fail('No tests were found.');
finished = true;
console.log(`\n${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
setTimeout(
  () => {
    console.error('A test left a timer or another handle open.');
    process.exit(1);
  },
  Number(process.env.LIVE_HANDLE_GRACE_MS ?? LIVE_HANDLE_GRACE_MS),
).unref();
