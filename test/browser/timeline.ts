import type { Page } from 'playwright-core';
import { AXIS_HEIGHT, LANE_HEIGHT, MAX_LABEL_WIDTH } from '../../cli/pictures/browser/surface.js';
import { settle } from './browser.js';

/** The timeline of the first open run, as its reader handles it. Places are shares of its width, and rows from the top. */
export async function timelineOf(page: Page) {
  const root = page.locator('.run[open] .timeline').first();
  const canvas = root.locator('.lanes canvas');
  await canvas.scrollIntoViewIfNeeded();
  const box = (await canvas.boundingBox())!;
  const xOf = (share) => MAX_LABEL_WIDTH + share * (box.width - MAX_LABEL_WIDTH - 2);
  const yOf = (row) => AXIS_HEIGHT + (row + 1) * LANE_HEIGHT - 6;
  const point = (share, row) => page.mouse.move(box.x + xOf(share), box.y + yOf(row));
  const pixelAt = async (x, y) => {
    await settle(page);
    const [red, green, blue, alpha] = await canvas.evaluate(
      (element: HTMLCanvasElement, at) => [...element.getContext('2d')!.getImageData(at.x, at.y, 1, 1).data],
      { x, y },
    );
    return { red, blue, alpha, hex: `#${Buffer.from([red, green, blue]).toString('hex')}` };
  };
  return {
    root,
    point,
    async status() {
      await settle(page);
      return root.locator('output').innerText();
    },
    async tip(share, row) {
      await point(share, row);
      return root.locator('.tip:visible div').allTextContents();
    },
    async drag(fromShare, toShare) {
      await point(fromShare, 0);
      await page.mouse.down();
      await point(toShare, 0);
      await page.mouse.up();
    },
    /** The name of the style sheet's colour that is painted there. */
    async colourAt(share, row) {
      const { hex, alpha } = await pixelAt(xOf(share), yOf(row));
      if (alpha === 0) return 'nothing';
      return canvas.evaluate((element, colour) => {
        const style = getComputedStyle(element);
        return ['waiting', 'other', 'fifo'].find((name) => style.getPropertyValue(`--${name}`) === colour);
      }, hex);
    },
    /** Whether the violation's red lies behind the lanes there. */
    async isTintedAt(share) {
      const { red, blue } = await pixelAt(xOf(share), box.height - 2);
      return red > 1.5 * blue;
    },
  };
}
