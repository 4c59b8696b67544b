import type { Chart } from '../../scenarios/experiments/experiment.js';
import { chartSpec } from './chart-spec.js';

/** A whole SVG document. Vega is large, so it is loaded only here. */
export async function plot(chart: Chart, title: string): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const view = new View(parse(compile(chartSpec(chart, title)).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}

/** For a page of plots. They keep their white ground in a dark theme. */
export const PLOT_STYLE = `
.plots { display: flex; flex-wrap: wrap; gap: 16px; margin: 12px 0; }
figure { margin: 0; max-width: 100%; overflow-x: auto; }
figure svg { display: block; border: 1px solid var(--line); border-radius: 6px; }
figcaption { font-size: 13px; }
`;
