import type {
  AnyActorScope,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  UnknownAction,
} from 'xstate';
import { Source } from '../source.js';
import type { Cursor, Step } from './control.js';
import { hasEffect, type Coverage } from './coverage.js';
import { refuseSpawn } from './interpreter.js';
import { planOf } from './plan.js';

/** What a direct step needs from the rest of the checker. */
export interface Surroundings {
  readonly machine: AnyStateMachine;
  readonly scope: AnyActorScope;
  readonly coverage: Coverage;
  readonly cursor: Cursor;
  /** The number of the control in which `target` is the active state. */
  controlAt(target: AnyStateNode, from: AnyMachineSnapshot): number;
}

/** xstate's built-in guards and actions are functions that carry their arguments as properties. */
interface Builtin {
  readonly name: string;
  readonly type?: string;
  readonly guards?: readonly unknown[];
  readonly assignment?: unknown;
}

type Reference = string | { readonly type: string; readonly params?: unknown };

/** Writes one step as code that calls the machine's own guards and assigners. Undefined means "cannot". */
class StepWriter {
  readonly source = new Source();
  /** A statement that starts the step afresh in the interpreter. */
  readonly handOver: string;
  /** The context's keys as JSON strings. A step that adds to them is handed over. */
  private readonly keys: readonly string[];

  constructor(
    private readonly around: Surroundings,
    private readonly from: AnyMachineSnapshot,
    interpreted: Step,
  ) {
    this.handOver = `return ${this.source.constant(interpreted)}(before, event);`;
    this.keys = Object.keys(from.context).map((key) => JSON.stringify(key));
  }

  guard(guard: unknown): string | undefined {
    if (guard === undefined) return 'true';
    const { implementation, params } = this.resolve(guard, this.around.machine.implementations.guards);
    if (implementation === undefined) return undefined;
    if (typeof implementation !== 'function') return this.guard(implementation);
    if (!('check' in implementation)) return `${this.source.constant(implementation)}({ context, event }, ${params})`;

    const { name, guards = [] } = implementation as Builtin;
    const operands = guards.map((operand) => (operand === undefined ? undefined : this.guard(operand)));
    if (operands.includes(undefined)) return undefined;
    if (name === 'not') return `!(${operands[0]})`;
    if (name === 'and') return `(${[...operands, 'true'].join(' && ')})`;
    if (name === 'or') return `(${[...operands, 'false'].join(' || ')})`;
    return undefined;
  }

  effect(transition: AnyTransitionDefinition, active: AnyStateNode, control: number): string | undefined {
    if (!hasEffect(transition)) return 'return undefined;';
    const plan = planOf(transition, active);
    const actions = plan?.actions.map((action) => this.action(action));
    if (!plan || !actions || actions.includes(undefined)) return undefined;
    const { coverage, cursor } = this.around;
    const name = (value: unknown): string => this.source.constant(value);
    return `
      ${actions.join('\n')}
      if (${name(coverage.taken)}[${coverage.indexOf(transition)}] === 0) ${name(coverage)}.take(${name(transition)});
      ${name(cursor)}.control = ${plan.target ? this.around.controlAt(plan.target, this.from) : control};
      return context;`;
  }

  private action(action: UnknownAction): string | undefined {
    const { implementation, params } = this.resolve(action, this.around.machine.implementations.actions);
    // Anything but a built-in is a side effect, which xstate's pure transition does not run either.
    if (typeof implementation !== 'function' || !('resolve' in implementation)) return '';
    const { type, assignment } = implementation as Builtin;
    if (type !== 'xstate.assign') return undefined;
    const update =
      typeof assignment === 'function' ? this.assignWhole(assignment) : this.assignFields(assignment as object);
    if (update === undefined || this.keys.includes('"__proto__"')) return undefined;
    const name = (value: unknown): string => this.source.constant(value);
    const { self, system } = this.around.scope;
    // A literal, unlike a spread, gives every context the same hidden class.
    return `{
      const params = ${params};
      const args = { context, event, spawn: ${name(refuseSpawn)}, self: ${name(self)}, system: ${name(system)} };
      ${this.keys.map((key, index) => `let field${index} = context[${key}];`).join(' ')}
      ${update}
      context = { ${this.keys.map((key, index) => `${key}: field${index}`).join()} };
    }`;
  }

  private assignWhole(assigner: unknown): string {
    const cases = this.keys.map((key, index) => `if (key === ${key}) field${index} = update[${key}]; else`);
    return `
      const update = ${this.source.constant(assigner)}(args, params);
      for (const key in update) { ${cases.join(' ')} ${this.handOver} }`;
  }

  private assignFields(assigners: object): string | undefined {
    const statements: string[] = [];
    for (const [key, assigner] of Object.entries(assigners)) {
      const index = this.keys.indexOf(JSON.stringify(key));
      if (index < 0) return undefined;
      const call = typeof assigner === 'function' ? '(args, params)' : '';
      statements.push(`field${index} = ${this.source.constant(assigner)}${call};`);
    }
    return statements.join(' ');
  }

  private resolve(given: unknown, named: Record<string, unknown>): { implementation: unknown; params: string } {
    if (typeof given === 'function') return { implementation: given, params: 'undefined' };
    const reference = given as Reference;
    if (typeof reference === 'string') return { implementation: named[reference], params: 'undefined' };
    const call = typeof reference.params === 'function' ? '({ context, event })' : '';
    return { implementation: named[reference.type], params: this.source.constant(reference.params) + call };
  }
}

/** The fast path for one event type in one flat control. Whatever it cannot do, it hands to `interpreted`. */
export function compileStep(
  around: Surroundings,
  from: { readonly id: number; readonly template: AnyMachineSnapshot },
  active: AnyStateNode,
  transitions: readonly AnyTransitionDefinition[],
  interpreted: Step,
): Step {
  const writer = new StepWriter(around, from.template, interpreted);
  const { handOver } = writer;
  const branches = transitions.map((transition) => {
    const guard = writer.guard(transition.guard || undefined);
    if (guard === undefined) return handOver;
    return `if (${guard}) { ${writer.effect(transition, active, from.id) ?? handOver} }`;
  });
  return writer.source.compile<Step>(`function step(before, event) {
    let context = before;
    ${branches.join('\n')}
    return undefined;
  }`);
}
