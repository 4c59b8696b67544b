import { execFileSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { table } from '../../../cli/terminal/table.js';
import { safe, safeLines, shellCommand } from '../../../cli/terminal/text.js';

test('control characters are spelled out, and accents stay', () => {
  assert.is(safe('é\u001b[2J\n\u202e😀'), 'é\\u001b[2J\\u000a\\u202e😀');
  assert.is(safeLines('a\r\n  ::error::b ##[group]'), 'a\\u000d\n  : :error::b ## [group]');
});

test('a shell reads a printed command back as the same words', () => {
  const words = ['plain.yaml', 'two words', "it's", '$HOME;*', '', "tab\t\\'n"];
  const echoed = execFileSync('bash', ['-c', shellCommand(['printf', '%s|', ...words])], { encoding: 'utf8' });
  assert.is(echoed, `${words.join('|')}|`);
});

test('columns line up around colours and wide characters', () => {
  const rows = [
    ['日本', '1'],
    ['\u001b[31ma\u001b[39m', '22'],
  ];
  assert.is(table(rows, { right: [1] }), '日本   1\n\u001b[31ma\u001b[39m     22');
});

test.run();
