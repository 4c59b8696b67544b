import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checkDestinations } from '../../../cli/reports/destinations.js';
import { scratch } from '../../support/cli.js';

const folder = scratch({ 'a.yaml': '' });
const input = join(folder, 'a.yaml');

test('an output that would be lost, or would destroy an input, is refused', () => {
  const refuses = (flags, pattern) => assert.throws(() => checkDestinations(flags, [input]), pattern);
  const fresh = join(folder, 'new', 'page');
  refuses({ html: input }, /uses it for something else/);
  refuses({ html: fresh, reporter: [{ name: 'junit', path: fresh }] }, /uses it for something else/);
  refuses({ trace: folder }, /is a folder/);
  refuses({ html: join(input, 'below', 'page') }, /a.yaml is not a folder/);
  refuses({ out: input }, /is a file/);
  assert.not.throws(() => checkDestinations({ html: fresh, out: folder }, [input]));
});

test.run();
