// What can be told of code without running it, from its text and its kind.
import type { AnyActorLogic, AnyEventObject, AnyStateMachine, UnknownAction } from 'xstate';
import { changePattern } from '../packing/parts.js';
import { allNodes, Chart } from './chart.js';

const EVENT_LITERAL = /\btype["']?\s*:\s*["'`]([^"'`$]+)["'`]/g;
const SENDS_TO_PARENT = /\bsendBack\b[^]*\bsendBack\b|\.sendBack\b|parent\w*\??\.send\(/i;

/** The types of the event literals in a text. */
export function typesIn(text: string): string[] {
  return [...text.matchAll(EVENT_LITERAL)].map((match) => match[1]!);
}

/** The names under which a function's text knows one of its arguments, or the parts that it takes from it. */
function namesOf(argument: string, text: string): { whole: string; parts: string[] } {
  const [, renamed = argument, pattern = ''] =
    new RegExp(String.raw`^[^{]*\{[^)]*?\b${argument}\s*:\s*(?:(\w+)|\{([^}]*)\})`).exec(text) ?? [];
  return { whole: renamed, parts: pattern.split(',').flatMap((part) => /\w+(?=\s*$)/.exec(part)?.[0] ?? []) };
}

export function changesContext(text: string): boolean {
  const { whole, parts } = namesOf('context', text);
  const field = String.raw`(?:\??\.[\w$]+|\[[^\]]*\])`;
  const starts = [String.raw`\b${whole}${field}`, ...parts.map((part) => String.raw`(?<![.\w])${part}(?=[.[])`)];
  return starts.some((start) => changePattern(start).test(text)) || text.includes(`Object.assign(${whole}`);
}

export function sendsToSelf(text: string): boolean {
  const { whole, parts } = namesOf('self', text);
  return parts.includes('send') || new RegExp(String.raw`\b${whole}\s*\??\.\s*send\b`).test(text);
}

function isMachine(logic: AnyActorLogic): logic is AnyStateMachine {
  return 'root' in logic;
}

function sendingActionsText(machine: AnyStateMachine): string {
  const written: UnknownAction[] = [
    ...allNodes(machine.root).flatMap(({ entry, exit, initial }) => [...entry, ...exit, ...initial.actions]),
    ...new Chart(machine).transitions.flatMap(({ actions }) => actions),
  ];
  const texts = [...written, ...Object.values(machine.implementations.actions)].map((action: unknown) => {
    if (typeof action !== 'function') return '';
    const { type, event, collect } = action as { type?: string; event?: AnyEventObject; collect?: () => void };
    if (type === 'xstate.sendTo') return typeof event === 'object' ? `type: '${event.type}'` : String(event);
    return /\bsend/.test(String(collect ?? action)) ? String(collect ?? action).replaceAll(/\braise\([^)]*/g, '') : '';
  });
  return texts.join('\n');
}

/** False for a callback, a reducer, and a machine with no final state. */
export function canFinish(logic: AnyActorLogic): boolean {
  if (isMachine(logic))
    return allNodes(logic.root).some(
      ({ type, parent }) => type === 'final' && (!parent?.parent || logic.root.type === 'parallel'),
    );
  return logic.start ? !String(Reflect.get(logic, 'start')).includes('sendBack') : !('config' in logic);
}

/** The text of all in an actor that may send its parent an event. Empty if nothing does. */
export function sendingText(logic: AnyActorLogic): string {
  if (isMachine(logic)) return sendingActionsText(logic).trim();
  const text = String(logic.config);
  const isEventObservable = /\.subscribe\([^]*_parent/.test(String(Reflect.get(logic, 'start')));
  return isEventObservable || SENDS_TO_PARENT.test(text) ? text : '';
}

/** False only if the function plainly takes its argument apart, and leaves the event. */
export function mayReadEvent(code: unknown): boolean {
  const text = String(code);
  return !/^[^(=]*\(\s*[{)]/.test(text) || /\bevent\b|\barguments\b|\.\.\.|\[native code\]/.test(text);
}
