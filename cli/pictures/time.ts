/** The smallest of 1, 2, 5, 10, 20, … that is at least `value`. */
export function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return [1, 2, 5].map((digit) => digit * power).find((step) => step >= value) ?? 10 * power;
}

/** A time in the unit that suits `largestNs`, with just the decimals that show a difference of `stepNs`. */
export function formatInstant(timeNs: number, stepNs: number, largestNs: number): string {
  const thousands = Math.min(3, Math.floor(Math.log10(Math.max(1, largestNs)) / 3));
  const decimals = Math.max(0, 3 * thousands - Math.floor(Math.log10(Math.max(1, stepNs))));
  return `${Number((timeNs / 1000 ** thousands).toFixed(decimals))} ${['ns', 'µs', 'ms', 's'][thousands]}`;
}

/** A duration to three significant digits. */
export function formatLength(lengthNs: number): string {
  const roundedNs = Number(lengthNs.toPrecision(3));
  return formatInstant(roundedNs, roundedNs / 100, roundedNs);
}

/** `2.25 s to 2.4 s`, with enough decimals to tell the two apart. */
export function formatStretch(fromNs: number, toNs: number): string {
  const stepNs = (toNs - fromNs) / 100;
  return `${formatInstant(fromNs, stepNs, toNs)} to ${formatInstant(toNs, stepNs, toNs)}`;
}
