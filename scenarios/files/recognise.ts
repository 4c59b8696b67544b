import { InputError } from '../../impl/errors.js';
import { isMapping } from '../format/containers.js';
import { LIMITS } from '../format/limits.js';
import { parseJsonTree, type JsonNode } from './json-tree.js';
import { fromJsonTree, parseStrictJson } from './json.js';
import { inMebibytes } from './read.js';
import { errorAt, type Parsed, type Source } from './source.js';
import { parseYaml } from './yaml.js';

const SNIFFED_CHARACTERS = 1 << 18;

export type Content = { format: 'yaml' | 'json'; parsed: Parsed } | { format: 'rt-app'; tree: JsonNode };

/** Parses a file as whatever its content shows it to be. The extension only decides whose syntax error to report. */
export function recognise(source: Source): Content {
  const head = source.text.trimStart().slice(0, SNIFFED_CHARACTERS);
  if (head === '') throw new InputError(`${source.file}: the file is empty. A scenario needs duration and tasks.`);
  if (head.startsWith('```')) {
    throw errorAt(source, source.text.indexOf('```'), 'this is a Markdown code fence. Remove both lines of backticks.');
  }
  if (!/^(\{|\/[*/])/.test(head)) {
    refuseTrace(head, source.file);
    return asYaml(source);
  }
  const parsed = parseStrictJson(source);
  if (parsed && !isRtAppValue(parsed.value)) return { format: 'json', parsed };
  let tree: JsonNode;
  try {
    checkSize(source);
    tree = parseJsonTree(source);
  } catch (error) {
    const mayBeYaml = /\.ya?ml$/i.test(source.file) || (/^\{\s*[\w#']/.test(head) && !/\.json$/i.test(source.file));
    if (mayBeYaml && head.startsWith('{')) return asYaml(source);
    throw error;
  }
  return isRtAppTree(tree) ? { format: 'rt-app', tree } : { format: 'json', parsed: fromJsonTree(tree, source) };
}

function asYaml(source: Source): Content {
  checkSize(source);
  return { format: 'yaml', parsed: parseYaml(source) };
}

function checkSize({ file, text }: Source): void {
  if (Buffer.byteLength(text) <= LIMITS.yamlBytes) return;
  const rule = `over the limit of ${inMebibytes(LIMITS.yamlBytes)} for YAML, rt-app and JSON with comments`;
  const mend = `A larger scenario must be strict JSON: not cut short, with no repeated key, at most ${LIMITS.nesting} levels deep.`;
  throw new InputError(`${file}: the file is ${rule}. ${mend}`);
}

function refuseTrace(head: string, file: string): void {
  const hasEvents = /^# tracer:|\bsched_(switch|wakeup|waking): /m.test(head);
  if (!hasEvents || /^(tasks|duration) *:/im.test(head)) return;
  throw new InputError(`${file}: this is a trace. Turn it into a scenario with "schedcheck import FILE --out F".`);
}

/** rt-app keeps its tasks in a mapping, not a list, and its duration under `global`. */
function isRtApp(members: [key: string, isMapping: boolean][]): boolean {
  const kinds = new Map(members.map(([key, mapping]) => [key.trim().toLowerCase(), mapping]));
  if (kinds.get('tasks') === false) return false;
  return kinds.has('global') || kinds.has('resources') || (kinds.has('tasks') && !kinds.has('duration'));
}

function isRtAppValue(value: unknown): boolean {
  return isMapping(value) && isRtApp(Object.entries(value).map(([key, item]) => [key, isMapping(item)]));
}

function isRtAppTree(tree: JsonNode): boolean {
  return tree.kind === 'object' && isRtApp(tree.members.map(({ key, value }) => [key, value?.kind === 'object']));
}
