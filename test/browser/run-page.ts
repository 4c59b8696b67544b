import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { safe } from '../../cli/terminal/text.js';
import { HOSTILE_NAMES, TURNS, TYPING } from '../cli/pictures/subjects.js';
import { schedcheck, scratch } from '../support/cli.js';
import { keepScreenshot, launch, visit } from './browser.js';
import { timelineOf } from './timeline.js';

const browser = await launch();
test.after(() => browser.close());

function pageFor(scenario) {
  const cwd = scratch({ 'a.json': JSON.stringify(scenario) });
  const { status, stderr } = schedcheck(['run', 'a.json', '--html', 'a.html'], { cwd });
  assert.is(status, 0, stderr);
  return join(cwd, 'a.html');
}

const turnsPage = pageFor(TURNS);

test('paints who runs and who waits, in light and in dark', async () => {
  const { page, problems } = await visit(browser, turnsPage);
  const timeline = await timelineOf(page);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    const column = (share) => Promise.all([0, 1, 2].map((row) => timeline.colourAt(share, row)));
    assert.equal(await column(0.02), ['fifo', 'fifo', 'waiting']);
    assert.equal(await column(0.19), ['other', 'nothing', 'other']);
    await keepScreenshot(page, `turns-${colorScheme}`);
  }
  assert.equal(await timeline.tip(0.4, 2), ['low', 'Waiting for 10 ms, 20 ms to 30 ms', 'OTHER, nice 5']);
  assert.equal((await timeline.tip(0.4, 0))[0], 'high');
  assert.equal(await timeline.tip(-0.1, 2), ['low', 'On screen it runs 30 ms and waits 30 ms']);
  assert.equal(problems, []);
});

test('zooms and moves by keyboard and buttons, within the run', async () => {
  const { page, problems } = await visit(browser, turnsPage);
  const timeline = await timelineOf(page);
  await timeline.root.locator('.lanes').focus();
  const steps = [
    ['+', '15 ms to 45 ms (30 ms)'],
    ['ArrowRight', '21 ms to 51 ms (30 ms)'],
    ['-', '0 ms to 60 ms (60 ms)'],
    ['ArrowLeft', '0 ms to 60 ms (60 ms)'],
  ];
  for (const [key, status] of steps) {
    await page.keyboard.press(key);
    assert.is(await timeline.status(), status);
  }
  await page.getByRole('button', { name: 'Zoom in' }).click({ clickCount: 30 });
  assert.is(await timeline.status(), '29.99995 ms to 30.00005 ms (100 ns)');
  assert.equal([await timeline.colourAt(0.24, 2), await timeline.colourAt(0.64, 2)], ['waiting', 'other']);
  await page.getByRole('button', { name: 'Whole run' }).click();
  assert.is(await timeline.status(), '0 ms to 60 ms (60 ms)');
  assert.equal(problems, []);
});

test('zooms and moves by mouse', async () => {
  const { page, problems } = await visit(browser, turnsPage);
  const timeline = await timelineOf(page);
  await page.keyboard.down('Shift');
  await timeline.drag(0.5, 0.25);
  await page.keyboard.up('Shift');
  assert.is(await timeline.status(), '15 ms to 30 ms (15 ms)');
  await timeline.drag(0.8, 0.4);
  assert.is(await timeline.status(), '21 ms to 36 ms (15 ms)');
  await timeline.point(0, 0);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, 120);
  await page.keyboard.up('Control');
  await page.getByText('21 ms to 51 ms (30 ms)').waitFor();
  await timeline.root.locator('.overview').click({ position: { x: 260, y: 10 } });
  assert.is(await timeline.status(), '0 ms to 30 ms (30 ms)');
  assert.equal(problems, []);
});

test('shows input, promotions, the graph of each second and latencies', async () => {
  const { page, problems } = await visit(browser, pageFor(TYPING));
  const timeline = await timelineOf(page);
  assert.equal(await timeline.tip(0.5, 0), ['Input to xterm at 1.75 s']);
  assert.is((await timeline.tip(1 / 3.5, 4))[2], 'Becomes INTERACTIVE at 1 s');
  assert.equal(await page.locator('.node.reached .name').allTextContents(), ['X', 'xterm', 'vi']);
  const weights = await page.locator('.edge text').allTextContents();
  await page.getByRole('button', { name: 'Previous second' }).click();
  assert.is(await page.locator('.graph output').innerText(), 'At 2 s');
  assert.not.equal(await page.locator('.edge text').allTextContents(), weights);
  assert.ok((await page.locator('.latency tr', { hasText: 'hog-3' }).locator('rect').count()) > 0);
  await keepScreenshot(page, 'typing');
  await page.setViewportSize({ width: 420, height: 800 });
  assert.is(await page.evaluate('document.documentElement.scrollWidth'), 420);
  await keepScreenshot(page, 'narrow');
  assert.equal(problems, []);
});

test('keeps names as text', async () => {
  const names = HOSTILE_NAMES.map((name) => name.replace(/\p{Cc}/gu, ''));
  const tasks = names.map((name, index) => ({
    name,
    window: { x: 100 * index, y: 0, width: 100, height: 100 },
    steps: [{ receive: 'input' }, { run: '20ms' }],
  }));
  const input = names.map((to) => ({ to, rate: 5 }));
  const { page, problems } = await visit(browser, pageFor({ duration: '1500ms', tasks, input }));
  const timeline = await timelineOf(page);
  for (const [index, name] of names.entries()) assert.is((await timeline.tip(0.5, 3 + index))[0], safe(name));
  const expected = ['X', ...names.map(safe)].sort();
  assert.equal((await page.locator('.node title').allTextContents()).sort(), expected);
  assert.equal((await page.locator('.latency .task').allTextContents()).sort(), expected);
  assert.equal([await page.locator('img').count(), await page.locator('script').count()], [0, 2]);
  await keepScreenshot(page, 'names');
  assert.equal(problems, []);
});

test('scrolls and filters 500 tasks with 300,000 spans', async () => {
  const steps = [{ run: { min: '20us', max: '300us' } }, { sleep: { min: '10ms', max: '200ms' } }];
  const scenario = { duration: '22s', tasks: [{ name: 'worker', count: 500, steps }] };
  const { page, problems } = await visit(browser, pageFor(scenario));
  const timeline = await timelineOf(page);
  assert.match(await timeline.status(), /20 of 500 tasks/);
  await keepScreenshot(page, 'crowd');
  await timeline.root.locator('.lanes').press('ArrowDown');
  await page.waitForFunction(() => document.querySelector('.lanes')!.scrollTop >= 40);
  await timeline.root.locator('.lanes').evaluate((lanes) => lanes.scrollTo(0, lanes.scrollHeight));
  await timeline.status();
  assert.is((await timeline.tip(0.5, 20))[0], 'worker-500');
  await page.getByLabel('Filter tasks').fill('R-25');
  assert.match(await timeline.status(), /11 of 500 tasks$/);
  assert.is((await timeline.tip(0.5, 2))[0], 'worker-250');
  assert.equal(problems, []);
});

test('works when the compiled command writes it', async () => {
  // Below node_modules, the compiled code finds its dependencies.
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/browser-'));
  const cwd = scratch({ 'a.json': JSON.stringify(TYPING) });
  try {
    execFileSync('npx', ['tsc', '--noCheck', '--declaration', 'false', '--outDir', join(folder, 'dist')]);
    symlinkSync(resolve('package.json'), join(folder, 'package.json'));
    execFileSync(process.execPath, [join(folder, 'dist/cli/main.js'), 'run', 'a.json', '--html', 'a.html'], { cwd });
  } finally {
    rmSync(folder, { recursive: true });
  }
  const { page, problems } = await visit(browser, join(cwd, 'a.html'));
  assert.is((await (await timelineOf(page)).tip(0.52, 3))[0], 'xterm');
  assert.is(await page.locator('.node').count(), 3);
  assert.equal(problems, []);
});

test.run();
