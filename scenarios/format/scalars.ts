// The single values of a scenario. Each accepts what people type for it, and gives back the canonical form.
import { z } from 'zod';
import { InputError } from '../../impl/errors.js';
import { explainComma, parseDurationNs } from './duration.js';
import { LIMITS } from './limits.js';
import { quote, sameWord, suggest } from './spelling.js';

const CANONICAL_DURATION = /^\d*\.?\d+(ns|us|ms|s)$/;
/** What editors accept without complaint. */
const PUBLISHED_DURATION = /^\d*\.?\d+ ?(ns|us|µs|ms|s)$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$|^0x[\da-f]+$/i;

/** Records a fault in the value being read, or at `path` below it. */
export function refuse(context: z.RefinementCtx, message: string, path: PropertyKey[] = []): never {
  context.issues.push({ code: 'custom', message, path, input: undefined });
  return z.NEVER;
}

/** The message for a value of the wrong kind. */
export function expected(what: string, found: unknown): string {
  if (found === undefined) return `is missing. Add it, as ${what}.`;
  if (found === null) return `has no value. Write ${what}.`;
  if (typeof found === 'string' && /^[+-]?\d+,\d+$/.test(found)) return explainComma(found);
  return `must be ${what}, not ${quote(found)}.`;
}

function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => expected(what, input) };
}

function unquoteNumber(value: unknown): unknown {
  return typeof value === 'string' && value.length < 400 && NUMBER.test(value.trim()) ? Number(value) : value;
}

function unquoteFlag(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (sameWord(value, ['true', 'yes', 'on'])) return true;
  return sameWord(value, ['false', 'no', 'off']) ? false : value;
}

export function whole(min: number, max: number): z.ZodType<number> {
  return z.preprocess(
    unquoteNumber,
    z
      .int(expecting(`a whole number from ${min} to ${max}`))
      .min(min)
      .max(max),
  );
}

export function number(min: number, max: number): z.ZodType<number> {
  return z.preprocess(
    unquoteNumber,
    z
      .number(expecting(`a number from ${min} to ${max}`))
      .min(min)
      .max(max),
  );
}

export const flag: z.ZodType<boolean> = z.preprocess(unquoteFlag, z.boolean(expecting('true or false')));

/** The value of a step that needs none. */
export const yes: z.ZodType<true> = z.preprocess(unquoteFlag, z.literal(true, expecting('true')));

export const text: z.ZodType<string> = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value),
  z.string(expecting('text')),
);

export const name: z.ZodType<string> = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z
    .string(expecting(`a name of 1 to ${LIMITS.nameCharacters} characters`))
    .min(1)
    .max(LIMITS.nameCharacters),
);

/** One of a few words, in any letter case. */
export function word<const Word extends string>(choices: readonly Word[]): z.ZodType<Word> {
  const error = ({ input }: { input?: unknown }): string =>
    typeof input === 'string'
      ? `${quote(input)} is not known. ${suggest(input, choices)}`
      : expected(`one of ${choices.join(', ')}`, input);
  const respell = (value: unknown): unknown => (typeof value === 'string' && sameWord(value, choices)) || value;
  return z.preprocess(respell, z.enum(choices, { error }));
}

export const duration: z.ZodType<string> = z.preprocess((value, context) => {
  if (typeof value !== 'string' && typeof value !== 'number') {
    return refuse(context, expected('a duration such as 10ms', value));
  }
  const typed = String(value);
  try {
    parseDurationNs(typed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(context, error.message);
  }
  if (CANONICAL_DURATION.test(typed)) return typed;
  const tidy = typed.replace(/\s/g, '').toLowerCase().replace(/[µμ]/, 'u');
  return tidy === '0' ? '0s' : tidy;
}, z.string().regex(PUBLISHED_DURATION));

const MAX_PASSES = Number.MAX_SAFE_INTEGER;

export const loop: z.ZodType<boolean | number> = z.preprocess(
  (value) => (typeof value === 'string' && sameWord(value, ['forever']) ? true : unquoteFlag(unquoteNumber(value))),
  z.union(
    [z.boolean(), z.int(expecting('at least 1 pass')).min(1).max(MAX_PASSES)],
    expecting('true, false or a number of passes'),
  ),
);

export const times: z.ZodType<number | 'forever'> = z.preprocess(
  (value) => (typeof value === 'string' && sameWord(value, ['forever'])) || unquoteNumber(value),
  z.union(
    [z.literal('forever'), z.int(expecting('0 or more')).min(0).max(MAX_PASSES)],
    expecting('a whole number or "forever"'),
  ),
);

/** Checked later, against the scheduler or application that it is for. */
export const optionValue = z.union([z.string(), z.number(), z.boolean()], expecting('a word, a number, true or false'));
