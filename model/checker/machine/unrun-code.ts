import type { AnyActorLogic, AnyEventObject } from 'xstate';
import { ModelError } from '../errors.js';
import type { Notes } from '../notes.js';
import type { Chart } from './chart.js';
import { changesContext, sendingText, sendsToSelf, sendsUnnamed, typesIn } from './source-text.js';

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
    if (changesContext(text)) throw new ModelError(`the action ${name} changes the context in place. Use assign()`);
    if (sendsToSelf(text)) {
      const named = typesIn(text);
      const missing = this.unlisted(named.length > 0 ? named : this.chart.machine.events);
      if (missing) throw new ModelError(`the action ${name} sends to its own actor. Use raise(), or list ${missing}`);
      this.warnOfUnnamed(`the action ${name}`, text);
    }
    this.notes.assumptions.add('plain actions, which are not run, neither throw nor change the machine');
    this.vetted.add(action);
  }

  vetActor(id: string, logic: AnyActorLogic | undefined): void {
    if (!logic) {
      this.notes.warnings.add(`the invoked actor ${id} has no implementation, so it finishes only if that is listed`);
      this.notes.assumptions.add('every invoked actor is provided, without which a real actor may fail to start');
      return;
    }
    if (this.vetted.has(logic)) return;
    const text = sendingText(logic);
    const named = typesIn(text);
    // What it sends without naming it may well be among the events that are listed.
    const isAnyListed = [...this.listedTypes].some((type) => !type.startsWith('xstate.'));
    const missing = text && this.unlisted(named.length > 0 || isAnyListed ? named : this.chart.machine.events);
    if (missing) throw new ModelError(`it invokes ${id}, which is not run, but sends events. List ${missing}`);
    if (text) this.warnOfUnnamed(`the invoked actor ${id}`, text);
    this.vetted.add(logic);
  }

  private warnOfUnnamed(sender: string, text: string): void {
    const missing = sendsUnnamed(text) && this.unlisted(this.chart.machine.events);
    if (missing) this.notes.warnings.add(`${sender} sends events. If it can send these, list ${missing}`);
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
