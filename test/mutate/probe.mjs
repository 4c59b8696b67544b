// Runs in a copy of the built product, on the workloads of `verify`. `record` stores them with a hash of each log.
// `compare` judges the runs whose log has changed since, and prints `caught`, `changed` or `unchanged`. The hash only
// tells which edits change anything: an edit is caught by a claim that fails, or by a crash or a hang.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deserialize, serialize } from 'node:v8';

const SCHEDULERS = ['flow', 'flow-fair', 'linux-2.4'];
const RECORDING = 'runs.bin';
const HANG_MS = 10_000;

const load = (path) => import(pathToFileURL(resolve('dist', path)).href);
const { runMachine } = await load('impl/machine/run.js');
const { builtInSchedulers } = await load('impl/schedulers/index.js');
const { builtInProperties } = await load('properties/catalogue/index.js');
const { judge } = await load('properties/judge.js');
const { TIMED_OUT, within } = await load('properties/runner/watchdog.js');

/** Each scheduler with the claims that watch one generator. */
const groups = builtInSchedulers
  .filter(({ name }) => SCHEDULERS.includes(name))
  .flatMap((scheduler) => {
    const claimed = builtInProperties.filter(({ name }) => scheduler.claims.includes(name));
    const generators = [...new Set(claimed.map(({ workloads }) => workloads))];
    return generators.map((generator) => ({
      scheduler,
      generator,
      properties: claimed.filter(({ workloads }) => workloads === generator),
    }));
  });

function hashOfLog(workload, scheduler) {
  let hash = 0;
  const mix = (number) => (hash = (Math.imul(hash, 31) + number) | 0);
  function add(value) {
    if (typeof value === 'string') mix(value.length + value.charCodeAt(0) || 0);
    else if (typeof value !== 'object') mix(Number(value ?? -1));
    else if ('counterTicks' in value) mix(value.id + 1009 * value.counterTicks + 65_537 * value.quantumTicks);
    else if ('id' in value) mix(value.id);
    else if (value instanceof Map) add([...value]);
    else for (const key in value) if (key !== 'step') add(value[key]);
  }
  function observe(log) {
    log.onAny(add);
    log.on('block', ({ task }) => add(task.blockedOn?.suppliers()));
  }
  runMachine(workload, scheduler, [observe]);
  return hash;
}

async function record() {
  const { wholeContextOf, workloadAt } = await load('properties/generators/index.js');
  const { DEFAULT_SEED, GATE_RUNS } = await load('properties/runner/plan.js');
  const { compileScenario } = await load('scenarios/format/compile.js');
  const runs = Array.from({ length: GATE_RUNS }, (_, index) =>
    groups.map(({ scheduler, generator }, group) => {
      const workload = compileScenario(workloadAt(generator, wholeContextOf(scheduler), DEFAULT_SEED, index).value);
      return { group, stored: serialize(workload), hash: hashOfLog(workload, scheduler) };
    }),
  );
  writeFileSync(RECORDING, serialize(runs.flat()));
}

function outcomeOf({ group, stored, hash }) {
  const { scheduler, properties } = groups[group];
  const workload = deserialize(stored);
  if (hashOfLog(workload, scheduler) === hash) return 'unchanged';
  const broken = judge(workload, scheduler, properties).find(({ violation }) => violation);
  return broken ? `caught by ${broken.property}` : 'changed';
}

function compare() {
  let isChanged = false;
  for (const run of deserialize(readFileSync(RECORDING))) {
    const outcome = within(HANG_MS, () => outcomeOf(run));
    if (outcome === TIMED_OUT) return 'caught by a hang';
    if (outcome.startsWith('caught')) return outcome;
    isChanged ||= outcome === 'changed';
  }
  return isChanged ? 'changed' : 'unchanged';
}

if (process.argv[2] === 'record') await record();
else console.log(compare());
