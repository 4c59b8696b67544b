let compiledCount = 0;

/**
 * Builds a function from JavaScript source. A call site that only ever meets one guard or one shape of object is
 * inlined by the JIT, which is where the checker's speed comes from. The user's values enter through `constant`
 * and their property names as JSON strings, so nothing of theirs is ever read as code.
 */
export class Source {
  private readonly constants: unknown[] = [];

  /** A name under which the generated code can use `value`. */
  constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }

  holds(isWanted: (constant: unknown) => boolean): boolean {
    return this.constants.some(isWanted);
  }

  compile<Compiled>(expression: string): Compiled {
    const declarations = this.constants.map((_, index) => `const k${index} = constants[${index}];`);
    // Equal sources would share one cached function, and with it their type feedback.
    const body = `'use strict'; /* ${compiledCount++} */ ${declarations.join(' ')} return ${expression};`;
    // oxlint-disable-next-line typescript/no-implied-eval
    return new Function('constants', body)(this.constants) as Compiled;
  }
}
