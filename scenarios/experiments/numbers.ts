export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function percentWhere<Item>(items: readonly Item[], holds: (item: Item) => boolean): number {
  return (100 * items.filter(holds).length) / items.length;
}

/** By nearest rank. */
export function quantile(sorted: readonly number[], share: number): number {
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? NaN;
}

/** A cumulative distribution, thinned to at most one point for each percent. */
export function distribution(sorted: readonly number[]): { x: number; y: number }[] {
  const points = Array.from({ length: 101 }, (_, percent) => ({ x: quantile(sorted, percent / 100), y: percent }));
  return points.filter(({ x }, index) => index === 0 || x !== points[index + 1]?.x);
}

/** Pearson's r. */
export function correlation(xs: readonly number[], ys: readonly number[]): number {
  const covariance = (as: readonly number[], bs: readonly number[]): number =>
    mean(as.map((a, index) => a * bs[index]!)) - mean(as) * mean(bs);
  return covariance(xs, ys) / Math.sqrt(covariance(xs, xs) * covariance(ys, ys));
}
