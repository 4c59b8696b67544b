import type { Recording } from '../recording.js';
import { find } from './dom.js';
import { showGraphs } from './graph.js';
import { Timeline } from './timeline.js';

export function showRun(run: HTMLDetailsElement): void {
  if (!run.open || run.classList.contains('drawn')) return;
  const recording = JSON.parse(find(run, 'script').textContent) as Recording;
  new Timeline(find(run, '.timeline'), recording).start();
  const graph = run.querySelector<HTMLElement>('.graph');
  if (graph) showGraphs(graph, recording);
  run.classList.add('drawn');
}

export function showPair(pair: Element): void {
  const [upper, lower] = [...pair.querySelectorAll('.side')].map((side) => {
    const timeline = new Timeline(find(side, '.timeline'), JSON.parse(find(side, 'script').textContent) as Recording);
    timeline.start();
    return timeline;
  });
  if (upper && lower) upper.link(lower);
}

export function openRun(hash: string): void {
  const run = document.getElementById(hash.slice(1));
  if (!(run instanceof HTMLDetailsElement)) return;
  run.open = true;
  showRun(run);
  run.scrollIntoView();
}

export function startPage(): void {
  for (const run of document.querySelectorAll<HTMLDetailsElement>('.run')) {
    run.addEventListener('toggle', () => showRun(run));
    showRun(run);
  }
  document.querySelectorAll('.pair').forEach(showPair);
  for (const link of document.querySelectorAll('a')) link.addEventListener('click', () => openRun(link.hash));
  addEventListener('hashchange', () => openRun(location.hash));
  openRun(location.hash);
}
