import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomic } from '../../scenarios/files/write.js';
import { cloneWarnings } from '../clean-clone.js';
import { STARTER_FILES } from '../starter.js';
import { print, printJson, warn } from '../terminal/output.js';
import { safe, shellCommand } from '../terminal/text.js';

export function run(folder: string, flags: { json?: boolean }): void {
  const written: string[] = [];
  const kept: string[] = [];
  for (const [name, text] of Object.entries(STARTER_FILES)) {
    const path = join(folder, name);
    const exists = existsSync(path);
    if (!exists) writeFileAtomic(path, text);
    (exists ? kept : written).push(path);
  }
  cloneWarnings(folder).forEach(warn);
  if (flags.json) return printJson({ written, kept });
  for (const path of written) print(`Wrote ${safe(path)}`);
  for (const path of kept) print(`Kept ${safe(path)}, which exists already`);
  print(`\nNext: ${shellCommand(['npx', 'schedcheck', 'verify', '--plugin', join(folder, 'my-class.ts')])}`);
}
