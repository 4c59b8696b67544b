import { InputError } from '../../impl/errors.js';
import type { Duration } from './scenario.js';
import { quote } from './spelling.js';

/** Each unit with the power of ten that turns it into nanoseconds, largest first. */
const UNIT_DIGITS = new Map([
  ['s', 9],
  ['ms', 6],
  ['us', 3],
  ['ns', 0],
]);

const NUMBER_AND_UNIT = /^(\d*)(?:\.(\d+))?\s*([nuµμm]?s)$/i;

/** Reads `250ns`, `1500µs`, `1.5 ms` or `10S`, exactly. Throws an InputError that says how to mend anything else. */
export function parseDurationNs(duration: Duration): number {
  const text = duration.trim();
  if (text === '0') return 0;
  const [, whole = '', fraction = '', unit = ''] = NUMBER_AND_UNIT.exec(text) ?? [];
  const digits = UNIT_DIGITS.get(unit) ?? UNIT_DIGITS.get(unit.toLowerCase().replace(/[µμ]/, 'u'));
  if (digits === undefined || whole + fraction === '') throw new InputError(explain(text));
  if (/[1-9]/.test(fraction.slice(digits))) {
    throw new InputError(`${quote(text)} is finer than the clock. Round it to whole nanoseconds.`);
  }
  // Shifting the digits as text avoids the rounding error of 1.1 * 1e6.
  const ns = Number(whole + fraction.slice(0, digits).padEnd(digits, '0'));
  if (!Number.isSafeInteger(ns)) throw new InputError(`${quote(text)} is too long. The limit is about 104 days.`);
  return ns;
}

/** Whole nanoseconds in the largest unit that keeps the number at least 1. `parseDurationNs` gives them back exactly. */
export function formatDuration(ns: number): Duration {
  if (!Number.isSafeInteger(ns) || ns < 0) throw new RangeError(`formatDuration needs whole nanoseconds, not ${ns}`);
  if (ns === 0) return '0s';
  const text = String(ns);
  for (const [unit, digits] of UNIT_DIGITS) {
    if (text.length <= digits) continue;
    const point = text.length - digits;
    const fraction = text.slice(point).replace(/0+$/, '');
    return `${text.slice(0, point)}${fraction === '' ? '' : '.'}${fraction}${unit}`;
  }
  return `${text}ns`;
}

function explain(text: string): string {
  const shown = quote(text);
  const general = `${shown} is not a duration. Write a number and one of ns, us, ms, s, as in 1.5ms.`;
  if (text.length > 40) return general;
  if (/^-\s*[\d.]/.test(text)) return `${shown} is negative. A duration is 0s or more.`;
  if (/^\d*\.?\d+$/.test(text)) return `${text} has no unit. Write ${text}ms, ${text}us, ${text}ns or ${text}s.`;
  if (/^\d+,\d+\s*\p{L}*$/u.test(text)) return explainComma(text);
  const [, amount, unit] = /^(\d*\.?\d+)\s*(\p{L}+)$/u.exec(text) ?? [];
  if (amount === undefined || unit === undefined) return general;
  const meant = meantDuration(amount, unit.toLowerCase());
  const mend = meant === undefined ? 'Use ns, us, ms or s.' : `Did you mean ${meant}?`;
  return `${shown} has the unknown unit ${quote(unit)}. ${mend}`;
}

/** Why a number with a comma in it is refused, with both of its readings. */
export function explainComma(text: string): string {
  const thousands = /,\d{3}(?!\d)/.test(text) ? ` or ${text.replace(',', '')}` : '';
  return `${quote(text)} has a comma, which may be a decimal comma or group thousands. Write ${text.replace(',', '.')}${thousands}.`;
}

function meantDuration(amount: string, unit: string): string | undefined {
  if (/^(nsec|nano|n$)/.test(unit)) return `${amount}ns`;
  if (/^([uµμ]sec|micro|[uµμ]$)/.test(unit)) return `${amount}us`;
  if (/^(msec|milli)/.test(unit)) return `${amount}ms`;
  if (unit.startsWith('sec')) return `${amount}s`;
  const minutes = `${Number((Number(amount) * 60).toFixed(9))}s`;
  if (unit.startsWith('min')) return minutes;
  return unit === 'm' ? `${amount}ms or ${minutes}` : undefined;
}
