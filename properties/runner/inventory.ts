import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { modelChecks } from '../../model/index.js';
import { loadScenario } from '../../scenarios/files/load.js';
import { readyScenariosFolder } from './package.js';
import { knownRefutations } from './refutations.js';
import type { Suite } from './suite.js';

export interface Entry {
  readonly name: string;
  readonly summary: string;
  readonly path?: string;
  readonly claims?: readonly string[];
}

function readyScenarios(): Entry[] {
  const names = readdirSync(readyScenariosFolder).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  return names.sort().map((name) => {
    const path = join(readyScenariosFolder, `${name}.yaml`);
    return { name, summary: loadScenario(path).scenario.description ?? '', path };
  });
}

/** What there is to check or run, by kind. */
export const inventory = {
  properties: (suite: Suite): Entry[] => suite.properties.map(({ name, summary = '' }) => ({ name, summary })),
  schedulers: (suite: Suite): Entry[] =>
    suite.schedulers.map(({ name, summary = '', claims = [], classes = [] }) => {
      return { name, summary: classes.length > 0 ? `${summary}; with class ${classes.join(', ')}` : summary, claims };
    }),
  models: (): Entry[] => modelChecks('quick').map(({ name, bounds }) => ({ name, summary: bounds })),
  scenarios: readyScenarios,
  refutations: (): Entry[] =>
    knownRefutations().map(({ property, scheduler, path }) => {
      return {
        name: `${property} on ${scheduler}`,
        summary: loadScenario(path).scenario.violates?.message ?? '',
        path,
      };
    }),
};
