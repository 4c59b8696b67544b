// Draws docs/timeline.png from the page that `schedcheck replay --html` writes.
import { join, resolve } from 'node:path';
import { schedcheck, scratch } from '../support/cli.js';
import { launch, settle, visit } from './browser.js';

const REFUTATION = 'scenarios/refutations/keystroke-echo.flow.yaml';
const MARGIN = 16;

const file = join(scratch(), 'page.html');
const { status, stderr } = schedcheck(['replay', resolve(REFUTATION), '--html', file]);
if (status !== 1) throw new Error(`${REFUTATION} should violate its property, but replay exited ${status}. ${stderr}`);

const browser = await launch();
try {
  const { page } = await visit(browser, file, { viewport: { width: 1060, height: 1200 }, colorScheme: 'light' });
  await page.addStyleTag({ content: '.controls, h3, .hint, p:has(code) { display: none }' });
  await settle(page);
  const top = (await page.locator('.run > summary').boundingBox())!;
  const bottom = (await page.locator('.legend').boundingBox())!;
  const height = bottom.y + bottom.height - top.y + 1.5 * MARGIN;
  const clip = { x: top.x - MARGIN, y: top.y - MARGIN, width: top.width + 2 * MARGIN, height };
  await page.screenshot({ path: 'docs/timeline.png', clip });
} finally {
  await browser.close();
}
