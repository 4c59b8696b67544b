import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pixelsWithin, visibleRegion } from '../../../impl/x/region.js';

const screen = { width: 16, height: 12 };
const corner = fc.integer({ min: -4, max: 18 });
const rectangle = fc.record({ x: corner, y: corner, width: fc.nat(20), height: fc.nat(20) });
const holds = (box, x, y) => x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;

test('the region holds each visible pixel once, and no other', () => {
  fc.assert(
    fc.property(rectangle, fc.array(rectangle, { maxLength: 5 }), (window, above) => {
      const region = visibleRegion(window, above, screen);
      for (let x = -1; x <= screen.width; x++) {
        for (let y = -1; y <= screen.height; y++) {
          const onScreen = holds({ x: 0, y: 0, ...screen }, x, y);
          const visible = onScreen && holds(window, x, y) && !above.some((cover) => holds(cover, x, y));
          assert.is(pixelsWithin(region, { x, y, width: 1, height: 1 }), Number(visible));
        }
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.run();
