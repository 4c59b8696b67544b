import { statSync } from 'node:fs';

/** Whether writing to one path would replace the file at the other, links included. */
export function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first), statSync(second)];
    return a.isFile() && a.dev === b.dev && a.ino === b.ino;
  } catch {
    // Reading and writing report their own troubles.
    return false;
  }
}
