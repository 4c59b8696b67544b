import { InputError } from '../../impl/errors.js';
import { describeRemark, ScenarioError, type Remark } from '../format/problem.js';
import type { Scenario } from '../format/scenario.js';
import { checkScenario, type ValidateOptions } from '../format/validate.js';
import { decodeText, normaliseText } from './decode.js';
import { parseJsonTree } from './json-tree.js';
import { fromJsonTree, parseStrictJson } from './json.js';
import { readBytes } from './read.js';
import { placeOf, type Parsed, type Source } from './source.js';
import { parseYaml } from './yaml.js';

export interface LoadedScenario {
  readonly scenario: Scenario;
  /** What was guessed, has no effect or cannot be honoured. Each names its place; show them all. */
  readonly warnings: string[];
  readonly format: 'yaml' | 'json' | 'rt-app';
}

export function loadScenario(path: string, options: ValidateOptions = {}): LoadedScenario {
  const { text, warnings } = decodeText(readBytes(path), path);
  const loaded = parseScenario(text, path, options);
  return { ...loaded, warnings: [...warnings, ...loaded.warnings] };
}

export function parseScenario(text: string, file: string, options: ValidateOptions = {}): LoadedScenario {
  const source: Source = { file, text: normaliseText(text) };
  const json = /^\s*(\{\s*["/]|\/[*/])/.test(source.text);
  const parsed: Parsed = json
    ? (parseStrictJson(source) ?? fromJsonTree(parseJsonTree(source), source))
    : parseYaml(source);
  const describe = (remark: Remark): string =>
    `${placeOf(source, parsed.offsetOf(remark.path))}: ${describeRemark(remark)}`;
  try {
    return { scenario: checkScenario(parsed.value, options).scenario, warnings: [], format: json ? 'json' : 'yaml' };
  } catch (error) {
    throw error instanceof ScenarioError ? new InputError(describe(error)) : error;
  }
}
