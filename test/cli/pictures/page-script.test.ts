import { readdirSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pageScript } from '../../../cli/pictures/page-script.js';

const folder = new URL('../../../cli/pictures/browser/', import.meta.url);

test('holds every name that the browser modules declare or import, once', () => {
  const script = pageScript();
  assert.not.throws(() => new Script(script));
  assert.not.match(script, /<\/script|<!--/i);
  for (const file of [...readdirSync(folder), '../time.ts']) {
    const source = readFileSync(new URL(file, folder), 'utf8');
    const declared = [...source.matchAll(/^(?:export )?(?:const|let|function|class) (\w+)/gm)].map(([, name]) => name);
    const imported = [...source.matchAll(/^import \{([^}]*)\}/gm)].flatMap(([, names]) => names.split(','));
    for (const name of [...declared, ...imported].map((each) => each.trim())) {
      if (name && !name.startsWith('type ')) assert.ok(script.includes(`\nconst ${name} = `), `${file}: ${name}`);
    }
  }
});

test.run();
