import type { AnyActorLogic, AnyEventObject, AnyStateMachine, UnknownAction } from 'xstate';
import { ModelError } from '../errors.js';
import type { Notes } from '../notes.js';
import { changePattern } from '../packing/parts.js';
import { allNodes, Chart } from './chart.js';

const EVENT_LITERAL = /\btype["']?\s*:\s*["'`]([^"'`$]+)["'`]/g;
const SENDS_TO_SELF = /\bself\s*\??\.\s*send\b|\bself\s*:\s*\{\s*send\b/;
const CHANGES_CONTEXT = changePattern(String.raw`\bcontext\d*(?:\??\.[\w$]+|\[[^\]]*\])`);

function isMachine(logic: AnyActorLogic): logic is AnyStateMachine {
  return 'root' in logic;
}

/** The text of all in a machine that might send an event. */
function sendingText(machine: AnyStateMachine): string {
  const written: UnknownAction[] = [
    ...allNodes(machine.root).flatMap(({ entry, exit }) => [...entry, ...exit]),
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

/**
 * Plain actions and invoked actors do real work, so they are never run. Their source is read instead, to refuse those
 * that plainly feed back into the machine in a way that the search would miss.
 */
export class UnrunCode {
  private readonly vetted = new WeakSet<object>();
  private readonly listedTypes: ReadonlySet<string>;

  constructor(
    private readonly chart: Chart,
    listed: readonly AnyEventObject[],
    private readonly notes: Notes,
  ) {
    this.listedTypes = new Set(listed.map(({ type }) => type));
  }

  vetAction(name: string, action: unknown): void {
    if (typeof action !== 'function' || this.vetted.has(action)) return;
    const text = String(action);
    if (CHANGES_CONTEXT.test(text))
      throw new ModelError(`the action ${name} changes the context in place. Use assign()`);
    if (SENDS_TO_SELF.test(text)) {
      const named = typesIn(text);
      const missing = this.unlisted(named.length > 0 ? named : this.chart.machine.events);
      if (missing) throw new ModelError(`the action ${name} sends to its own actor. Use raise(), or list ${missing}`);
    }
    this.notes.assumptions.add('plain actions, which are not run, neither throw nor change the machine');
    this.vetted.add(action);
  }

  vetActor(id: string, logic: AnyActorLogic | undefined): void {
    if (!logic) {
      this.notes.warnings.add(`the invoked actor ${id} has no implementation, so it finishes only if that is listed`);
      return;
    }
    if (this.vetted.has(logic)) return;
    const missing = this.unlisted(typesIn(isMachine(logic) ? sendingText(logic) : String(logic.config)));
    if (missing) throw new ModelError(`it invokes ${id}, which is not run, but sends events. List ${missing}`);
    this.vetted.add(logic);
  }

  private unlisted(types: readonly string[]): string | undefined {
    const isMissing = (type: string): boolean =>
      !type.startsWith('xstate.') && !this.listedTypes.has(type) && this.chart.handles(type);
    const missing = [...new Set(types)].filter(isMissing);
    return missing.length > 0
      ? `${missing.map((type) => JSON.stringify({ type })).join(', ')} in \`events\``
      : undefined;
  }
}

function typesIn(text: string): string[] {
  return [...text.matchAll(EVENT_LITERAL)].map((match) => match[1]!);
}
