import * as cpu from './browser/cpu.js';
import * as dom from './browser/dom.js';
import * as graph from './browser/graph.js';
import * as hover from './browser/hover.js';
import * as lanes from './browser/lanes.js';
import * as legend from './browser/legend.js';
import * as navigation from './browser/navigation.js';
import * as page from './browser/page.js';
import * as paintLane from './browser/paint-lane.js';
import * as paintTimeline from './browser/paint-timeline.js';
import * as surface from './browser/surface.js';
import * as timeline from './browser/timeline.js';
import * as view from './browser/view.js';
import * as time from './time.js';

const MODULES = [
  cpu,
  dom,
  graph,
  hover,
  lanes,
  legend,
  navigation,
  page,
  paintLane,
  paintTimeline,
  surface,
  timeline,
  view,
  time,
];

/**
 * The page's script, put together from the text of the functions in browser/, which spares the package a bundler.
 * So those modules must export all that they declare, under distinct names, and their constants must be JSON.
 */
export function pageScript(): string {
  const declarations = MODULES.flatMap((module) => Object.entries(module)).map(
    ([name, value]) => `const ${name} = ${typeof value === 'function' ? String(value) : JSON.stringify(value)};`,
  );
  // Run from the sources, tsx wraps functions in calls of __name.
  return ['const __name = (named) => named;', ...declarations, `${page.startPage.name}();`].join('\n');
}
