import { Document, isMap, isScalar, isSeq, visit, type YAMLMap, type YAMLSeq } from 'yaml';
import { countSteps } from '../format/check-fields.js';
import { LIMITS } from '../format/limits.js';
import type { Scenario } from '../format/scenario.js';

/** Above this, YAML is too slow to read back. */
const MAX_YAML_STEPS = 20_000;
const MAX_INLINE_CHARACTERS = 100;

// Keys that are not listed keep their order, between those before and after the gap.
const TOP_ORDER = [
  ['version', 'description', 'violates', 'scheduler', 'hz', 'duration', 'warmup'],
  ['tasks', 'input'],
] as const;
const TASK_ORDER = [['name', 'app'], ['steps']] as const;

/** A scenario as compact YAML that loads back to the same. A very large one is written as JSON, which is also YAML. */
export function formatScenario(scenario: Scenario): string {
  const tasks = scenario.tasks.map((task) => inOrder(task, ...TASK_ORDER));
  const ordered = inOrder({ ...scenario, version: 1, tasks }, ...TOP_ORDER);
  const steps = scenario.tasks.reduce((sum, task) => sum + countSteps(task.steps ?? []), 0);
  const yaml = steps <= MAX_YAML_STEPS ? toYaml(ordered) : undefined;
  if (yaml !== undefined && Buffer.byteLength(yaml) <= LIMITS.yamlBytes) return yaml;
  return `${escapeUnstable(JSON.stringify(ordered)).replaceAll('},{"name":', '},\n{"name":')}\n`;
}

function inOrder(mapping: object, first: readonly string[], last: readonly string[]): object {
  const rank = (key: string): number =>
    first.includes(key) ? first.indexOf(key) - first.length : last.indexOf(key) + 1;
  return Object.fromEntries(Object.entries(mapping).sort(([a], [b]) => rank(a) - rank(b)));
}

function toYaml(scenario: object): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Collection: (_key, node, ancestors) => {
      const isStep = isMap(node) && node.items.length === 1 && isSeq(ancestors.at(-1));
      node.flow = ancestors.length > 1 && !isStep && fitsOnLine(node);
    },
    Scalar: (_key, node) => {
      if (typeof node.value === 'string' && /[^ -~]|^<<$/.test(node.value)) node.type = 'QUOTE_DOUBLE';
    },
  });
  return escapeUnstable(document.toString({ lineWidth: 0, doubleQuotedAsJSON: true }));
}

/** Tasks, input and long lists of steps read best one to a line. */
function fitsOnLine(node: YAMLMap | YAMLSeq): boolean {
  const isListOfEntries = isSeq(node) && node.items.some((item) => isMap(item) && hasEntryKey(item));
  if (isListOfEntries) return false;
  return JSON.stringify(node).length <= (isSeq(node) ? MAX_INLINE_CHARACTERS * 0.75 : MAX_INLINE_CHARACTERS);
}

function hasEntryKey(map: YAMLMap): boolean {
  return map.items.some(({ key }) => isScalar(key) && ['name', 'at', 'rate'].includes(String(key.value)));
}

/** Escapes what a terminal would act on or loading would recompose. Such characters stand only in double quotes. */
function escapeUnstable(text: string): string {
  const unstable = text.normalize('NFC') === text ? /[\u007f-\u009f\u2028\u2029\p{Cf}]/gu : /[^\n -~]/gu;
  return text.replace(unstable, (character) =>
    character
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}
