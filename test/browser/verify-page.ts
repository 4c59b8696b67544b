import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { schedcheck, scratch } from '../support/cli.js';
import { keepScreenshot, launch, visit } from './browser.js';
import { timelineOf } from './timeline.js';

const browser = await launch();
test.after(() => browser.close());

// On linux-2.4, as in POSIX, the RR task's higher priority keeps the FIFO task waiting from 30 ms to 50 ms.
const SCENARIO = `
scheduler: linux-2.4
violates: { property: fifo-before-rr, message: robin runs first }
duration: 2s
tasks:
  - { name: hog, app: stresser }
  - { name: robin, class: rr, rtPriority: 2, start: 10ms, loop: false, steps: [{ run: 40ms }] }
  - { name: first, class: fifo, rtPriority: 1, start: 30ms, loop: false, steps: [{ run: 5ms }] }
`;

const cwd = scratch({ 'a.yaml': SCENARIO });
const checks = ['fifo-before-rr', 'work-conservation', '--scheduler', 'flow', '--scheduler', 'linux-2.4'];
const flags = ['--runs', '100', '--workers', '1', '--html', 'verify.html'];
const verified = schedcheck(['verify', ...checks, ...flags], { cwd });

test('shows the verdict as a matrix, whose failure leads to its run', async () => {
  assert.is(verified.status, 1, verified.stderr);
  const { page, problems } = await visit(browser, join(cwd, 'verify.html'), { viewport: { width: 1280, height: 500 } });
  const rows = await page.locator('.matrix tr').allInnerTexts();
  assert.equal(
    rows.map((row) => row.split('\t')),
    [
      ['Property', 'flow', 'linux-2.4'],
      ['fifo-before-rr', '✓ passed', '✗ failed'],
      ['work-conservation', '✓ passed', '✓ passed'],
    ],
  );
  assert.is(await page.locator('.matrix .passed').first().getAttribute('title'), '100 runs');
  await keepScreenshot(page, 'verify');
  await page.locator('.run > summary').click();
  assert.not.ok(await page.locator('.violation').isVisible());
  await page.locator('.matrix').getByRole('link').click();
  assert.match(await page.locator('.violation').innerText(), /\(RR\) ran while .+ \(FIFO\) waited/);
  assert.ok((await page.locator('.violation').boundingBox())!.y < 200);
  assert.equal(problems, []);
});

test('opens a replay on its violation, with the tasks involved on top', async () => {
  const { status } = schedcheck(['replay', 'a.yaml', '--html', 'replay.html', '--trace', 'replay.json'], { cwd });
  assert.is(status, 1);
  const { page, problems } = await visit(browser, join(cwd, 'replay.html'), { colorScheme: 'dark' });
  const timeline = await timelineOf(page);
  assert.is(await timeline.status(), '20 ms to 60 ms (40 ms)');
  assert.equal((await timeline.tip(0.5, 1)).slice(0, 2), ['first', 'Waiting for 20 ms, 30 ms to 50 ms']);
  assert.is((await timeline.tip(0.5, 2))[0], 'robin');
  await keepScreenshot(page, 'replay');

  const tints = await Promise.all([0.2, 0.3, 0.7, 0.8].map((share) => timeline.isTintedAt(share)));
  assert.equal(tints, [false, true, true, false]);

  await timeline.root.locator('.lanes').press('0');
  assert.is(await timeline.status(), '0 s to 2 s (2 s)');
  await page.keyboard.press('v');
  assert.is(await timeline.status(), '20 ms to 60 ms (40 ms)');
  const { traceEvents } = JSON.parse(readFileSync(join(cwd, 'replay.json'), 'utf8'));
  const { ts, dur } = traceEvents.find(({ cat }) => cat === 'violation');
  assert.equal([ts, dur], [30_000, 20_000]);
  assert.equal(problems, []);
});

test.run();
