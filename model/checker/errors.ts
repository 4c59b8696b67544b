/** The machine or the options cannot be explored soundly. The message names the place and the cause. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
