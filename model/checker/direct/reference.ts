import type { Source } from '../source.js';

type Reference = string | { readonly type: string; readonly params?: unknown };

export interface Resolved {
  readonly name: string;
  readonly implementation: unknown;
  /** Code for its parameters, which may use `context` and `event`. */
  readonly params: string;
}

/** What a guard or an action stands for, however the machine refers to it. */
export function resolve(given: unknown, named: Record<string, unknown>, source: Source): Resolved {
  if (typeof given === 'function')
    return { name: given.name || '(anonymous)', implementation: given, params: 'undefined' };
  const reference = given as Reference;
  if (typeof reference === 'string') return { name: reference, implementation: named[reference], params: 'undefined' };
  const call = typeof reference.params === 'function' ? '({ context, event })' : '';
  return {
    name: reference.type,
    implementation: named[reference.type],
    params: source.constant(reference.params) + call,
  };
}
