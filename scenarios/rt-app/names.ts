/** Hands out names that differ from each other and from some that are taken already. */
export class Names {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: readonly string[] = []) {
    this.taken = new Set(taken);
  }

  /** `wanted`, or else `wanted_2`, `wanted_3`, … With a `count`, it is `name-1` … `name-N` that must be free. */
  claim(wanted: string, count?: number): string {
    const formsOf = (name: string): string[] =>
      count === undefined ? [name] : Array.from({ length: count }, (_, index) => `${name}-${index + 1}`);
    let name = wanted;
    while (formsOf(name).some((form) => this.taken.has(form))) {
      const suffix = (this.lastSuffix.get(wanted) ?? 1) + 1;
      this.lastSuffix.set(wanted, suffix);
      name = `${wanted}_${suffix}`;
    }
    for (const form of formsOf(name)) this.taken.add(form);
    return name;
  }
}
