/** What a verdict says beside its answers, gathered as the search meets the causes. */
export class Notes {
  readonly assumptions = new Set<string>();
  readonly warnings = new Set<string>();
}
