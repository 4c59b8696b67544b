import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { builtInProperties } from '../../../properties/catalogue/index.js';
import { judge } from '../../../properties/judge.js';
import { builtInMutants, mutantNamed } from '../../../properties/mutants/catalogue.js';
import { claimedChecks, runMutants } from '../../../properties/mutants/index.js';
import { mutated, originalOf } from '../../../properties/mutants/mutant.js';
import { compileScenario } from '../../../scenarios/format/compile.js';

test('names are distinct, and every target is a claim of the original', () => {
  assert.is(new Set(builtInMutants.map(({ name }) => name)).size, builtInMutants.length);
  for (const mutant of builtInMutants)
    assert.ok(originalOf(mutant).scheduler.claims.includes(mutant.target), mutant.name);
});

test('some mutant is aimed at every check that a scheduler claims', () => {
  const isAimedAt = (check) =>
    builtInMutants.some(({ target, model }) => target === check || check.startsWith(`${model}-`));
  assert.equal(
    claimedChecks().filter((check) => !isAimedAt(check)),
    [],
  );
});

test('the mutant fails its counterexample, and the original passes it', () => {
  const mutant = mutantNamed('preemption-refills-slice');
  const {
    ok,
    results: [{ killedBy, tasks, counterexample }],
  } = runMutants({ seed: 1, runs: 500, mutants: [mutant] });
  assert.equal([ok, killedBy, tasks], [true, 'preemption-budget', 2]);
  const properties = builtInProperties.filter(({ name }) => name === killedBy);
  const fails = ({ scheduler, settings }) =>
    judge(compileScenario(counterexample), scheduler, properties, settings)[0].violation;
  assert.ok(fails(mutated(mutant)));
  assert.not.ok(fails(originalOf(mutant)));
});

test('a mutant without a fault survives, even when aimed at a property that flow breaks', () => {
  const mutants = [{ name: 'sound', fault: 'none', target: 'batch-progress', model: 'decay' }];
  const { ok, killed, results } = runMutants({ seed: 1, runs: 10, mutants });
  assert.equal([ok, killed, results[0].kills], [false, 0, []]);
});

test('conformance kills a faulty component', () => {
  const { results } = runMutants({ seed: 1, runs: 0, mutants: [mutantNamed('ratings-never-die')] });
  assert.equal(
    results[0].kills.map(({ check }) => check),
    ['decay-transitions', 'decay-sequences'],
  );
});

test.run();
