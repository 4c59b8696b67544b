import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { NEVER_PREEMPTS, roundRobin, TWO_HOGS } from '../properties/diff/plug-ins.js';
import { schedcheck, scratch } from '../support/cli.js';
import { keepScreenshot, launch, settle, visit } from './browser.js';

const browser = await launch();
test.after(() => browser.close());

const NAME = '<img src=x onerror=alert(1)>';
const cwd = scratch({
  'old.ts': roundRobin(),
  [`${NAME}.ts`]: roundRobin({ name: NAME, inTick: NEVER_PREEMPTS }),
  'hogs.json': JSON.stringify({ ...TWO_HOGS, tasks: TWO_HOGS.tasks.with(1, { ...TWO_HOGS.tasks[1], name: NAME }) }),
});
const flags = ['--scenario', 'hogs.json', '--no-shrink', '--html', 'diff.html'];
const diffed = schedcheck(['diff', 'old.ts', `${NAME}.ts`, ...flags], { cwd });

test('shows two timelines that move together, and names as text', async () => {
  assert.is(diffed.status, 1, diffed.stderr);
  const { page, problems } = await visit(browser, join(cwd, 'diff.html'));
  await keepScreenshot(page, 'diff');
  assert.equal(await page.locator('.side h3').allInnerTexts(), ['before: old.ts', `after: ${NAME}.ts`]);
  assert.equal((await page.locator('tbody tr').first().innerText()).split('\t'), [NAME, '20 ms', '1 s', '50%', '0%']);
  await page.getByLabel('Zoom in').last().click();
  await settle(page);
  assert.equal(await page.locator('output').allInnerTexts(), Array(2).fill('250 ms to 750 ms (500 ms)'));
  assert.equal(problems, []);
});

test.run();
