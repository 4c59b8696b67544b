import type { Graph, GraphNode, Recording } from '../recording.js';
import { formatInstant } from '../time.js';
import { find, svgElement } from './dom.js';

export const NODE = { width: 170, height: 54, columnGap: 150, rowGap: 16, top: 24, nameLength: 19 };
/** With more edges, weights show only for the process under the pointer. */
export const MAX_LABELLED_EDGES = 24;

export interface Place {
  readonly x: number;
  readonly y: number;
}

/** Each node's column: its distance from X, or beyond those, from the busiest process of its own component. */
export function columnsOf({ nodes, edges }: Graph): number[] {
  const neighbours = nodes.map((_, node) =>
    edges.flatMap(([from, to]) => (from === node ? to : to === node ? from : [])),
  );
  const firstUnreached = Math.max(-1, ...nodes.map(({ hops = -1 }) => hops)) + 1;
  const columns = nodes.map(({ hops }) => hops);
  for (const root of [...nodes.keys()].sort((a, b) => neighbours[b]!.length - neighbours[a]!.length)) {
    if (columns[root] !== undefined) continue;
    columns[root] = firstUnreached;
    const queue = [root];
    for (const node of queue) {
      for (const next of neighbours[node]!) {
        if (columns[next] !== undefined) continue;
        columns[next] = columns[node]! + 1;
        queue.push(next);
      }
    }
  }
  return columns as number[];
}

export function layOut(graph: Graph): { places: Place[]; headings: SVGElement[] } {
  const columns = columnsOf(graph);
  const used = [...new Set(columns)].sort((a, b) => a - b);
  const leftOf = (column: number): number => 1 + used.indexOf(column) * (NODE.width + NODE.columnGap);
  const places = columns.map((column, node) => {
    const row = columns.slice(0, node).filter((other) => other === column).length;
    return { x: leftOf(column), y: NODE.top + row * (NODE.height + NODE.rowGap) };
  });
  const headings = used.map((column) => {
    const { hops } = graph.nodes[columns.indexOf(column)]!;
    const heading = hops === undefined ? 'not reached from X' : ['display server', '1 edge from X'][hops];
    return svgElement('text', { x: leftOf(column), y: 14 }, heading ?? `${hops} edges from X`);
  });
  return { places, headings };
}

export function drawNode(node: GraphNode, { x, y }: Place): SVGElement {
  const { name, priority, inputEvents, outputPixels, isInvolved } = node;
  const characters = Array.from(name);
  const shortName =
    characters.length > NODE.nameLength ? `${characters.slice(0, NODE.nameLength - 3).join('')}…` : name;
  const pixels = outputPixels.toLocaleString('en-US', { notation: 'compact' });
  const rating = inputEvents + outputPixels > 0 ? `${inputEvents} inputs/s · ${pixels} pixels/s` : '';
  const kinds = ['node', priority === undefined ? '' : 'reached', isInvolved ? 'involved' : ''];
  return svgElement(
    'g',
    { class: kinds.join(' '), transform: `translate(${x} ${y})` },
    svgElement('title', {}, name),
    svgElement('rect', { width: NODE.width, height: NODE.height, rx: 7 }),
    svgElement('text', { class: 'name', x: 9, y: 18 }, shortName),
    svgElement('text', { x: 9, y: 33 }, priority === undefined ? 'not interactive' : `priority ${priority}`),
    svgElement('text', { x: 9, y: 47 }, rating),
  );
}

/** The two edges between a pair of processes keep apart: one joins their upper halves, the other their lower. */
export function drawEdge(from: Place, to: Place, weight: number): SVGElement {
  const isForward = from.x === to.x ? from.y < to.y : from.x < to.x;
  const startSide = from.x <= to.x ? 1 : -1;
  const endSide = from.x < to.x ? -1 : 1;
  const port = ({ x, y }: Place, side: number): Place => ({
    x: side > 0 ? x + NODE.width : x,
    y: y + NODE.height / 2 + (isForward ? -11 : 11),
  });
  const [start, end] = [port(from, startSide), port(to, endSide)];
  const bend = from.x === to.x && isForward ? NODE.columnGap * 0.8 : NODE.columnGap / 2;
  const [startPull, endPull] = [start.x + startSide * bend, end.x + endSide * bend];
  // Edges fan out from X, so a label near the farther end has the most room.
  const along = from.x === to.x ? 0.5 : isForward ? 0.78 : 0.22;
  const onCurve = (a: number, b: number, c: number, d: number): number =>
    (1 - along) ** 3 * a + 3 * along * (1 - along) * ((1 - along) * b + along * c) + along ** 3 * d;
  const label = { x: onCurve(start.x, startPull, endPull, end.x), y: onCurve(start.y, start.y, end.y, end.y) + 4 };
  return svgElement(
    'g',
    { class: 'edge' },
    svgElement('path', {
      d: `M${start.x} ${start.y}C${startPull} ${start.y} ${endPull} ${end.y} ${end.x + endSide * 7} ${end.y}`,
    }),
    svgElement('path', { class: 'head', d: `M${end.x + endSide} ${end.y}l${endSide * 7} -3v6z` }),
    svgElement('text', label, String(weight)),
  );
}

export function drawGraph(svg: SVGElement, graph: Graph): void {
  const { places, headings } = layOut(graph);
  const edges = graph.edges.map(([from, to, weight]) => drawEdge(places[from]!, places[to]!, weight));
  const nodes = graph.nodes.map((node, index) => drawNode(node, places[index]!));
  nodes.forEach((node, index) => {
    node.addEventListener('pointerenter', () =>
      graph.edges.forEach(([from, to], at) => edges[at]!.classList.toggle('faint', from !== index && to !== index)),
    );
    node.addEventListener('pointerleave', () => edges.forEach((edge) => edge.classList.remove('faint')));
  });
  svg.setAttribute('width', String(Math.max(0, ...places.map(({ x }) => x + NODE.width + NODE.columnGap))));
  svg.setAttribute('height', String(Math.max(0, ...places.map(({ y }) => y + NODE.height + 2))));
  svg.classList.toggle('crowded', edges.length > MAX_LABELLED_EDGES);
  svg.replaceChildren(...headings, ...edges, ...nodes);
}

/** Begins with the last classification before the violation, or else the last that has an edge. */
export function showGraphs(root: HTMLElement, { graphs, violation }: Recording): void {
  const slider = find<HTMLInputElement>(root, 'input');
  const show = (index: number): void => {
    slider.valueAsNumber = index;
    const graph = graphs[slider.valueAsNumber]!;
    drawGraph(find<SVGElement>(root, 'svg'), graph);
    const notes = [`At ${formatInstant(graph.atNs, 1e6, 1e9)}`];
    if (graph.nodes.length === 0) notes.push('the graph is empty');
    if (graph.edges.length > MAX_LABELLED_EDGES) notes.push('point at a process to see its edges and their weights');
    if (graph.nodesLeftOut > 0) notes.push(`${graph.nodesLeftOut} more processes are not drawn`);
    find(root, 'output').textContent = notes.join(' · ');
  };
  slider.addEventListener('input', () => show(slider.valueAsNumber));
  for (const button of root.querySelectorAll('button')) {
    button.addEventListener('click', () => show(slider.valueAsNumber + Number(button.dataset['step'])));
  }
  show(graphs.findLastIndex(({ atNs, edges }) => (violation ? atNs <= violation.atNs : edges.length > 0)));
}
