import { builtInMutants, mutantNamed } from '../../properties/mutants/catalogue.js';
import { claimedChecks, type MutantResult, type MutantsReport, runMutants } from '../../properties/mutants/index.js';
import { colour } from '../terminal/colour.js';
import { print, printJson } from '../terminal/output.js';
import { counted } from '../terminal/text.js';

interface MutantsFlags {
  readonly seed: number;
  readonly runs: number;
  readonly json?: boolean;
}

const widest = (names: readonly string[]): number => Math.max(...names.map((name) => name.length));
const NAME_WIDTH = widest(builtInMutants.map(({ name }) => name));
const CHECK_WIDTH = widest(claimedChecks());

export function run(names: readonly string[], { seed, runs, json }: MutantsFlags): boolean {
  const mutants = names.length > 0 ? [...new Set(names)].map(mutantNamed) : undefined;
  if (!json) print(colour.bold(`  ${row('mutant', 'killed by', 'runs', 'tasks')}`));
  const report = runMutants({ seed, runs, mutants, onResult: json ? undefined : printResult });
  if (json) printJson(report);
  else printSummary(report, mutants === undefined);
  return report.ok;
}

/** Rows are printed as they come, so the widths are fixed beforehand. */
function row(name: string, check: string, runs: string, tasks: string): string {
  return [name.padEnd(NAME_WIDTH), check.padEnd(CHECK_WIDTH), runs.padStart(5), tasks.padStart(5)].join('  ');
}

function printResult({ name, killed, killedBy = 'SURVIVED', runs, tasks }: MutantResult): void {
  print(`${killed ? colour.green('✓') : colour.red('✗')} ${row(name, killedBy, String(runs), String(tasks ?? '-'))}`);
}

function printSummary({ seed, total, killed, medianTasks, idleChecks, results }: MutantsReport, ranAll: boolean): void {
  const size = medianTasks === null ? '' : ` The median counterexample has ${counted(medianTasks, 'task')}.`;
  print(`\n${killed} of ${counted(total, 'mutant')} killed with seed ${seed}.${size}`);
  for (const { name, fault } of results.filter((result) => !result.killed)) {
    print(colour.red(`${name} survived: ${fault}. A property or a generator is too weak, or --runs too low.`));
  }
  if (idleChecks.length > 0) print(colour.red(`These checks killed no mutant: ${idleChecks.join(', ')}.`));
  else if (ranAll) print(`Each of the ${claimedChecks().length} checks killed at least one.`);
}
