// Runs one search of the compiled build in a process of its own, and prints its figures as JSON.
// Usage: contestant.mjs <build folder> <engine> <twin as JSON>
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { epochChart } from './epoch-chart.mjs';

const [build, engine, twinJson] = process.argv.slice(2);
const { model, bounds, ranges } = JSON.parse(twinJson);
const load = (path) => import(pathToFileURL(join(build, 'model', path)).href);

const { explore } = await load('checker/explore.js');
const { epochSafety } = await load('epoch/specification.js');
const { edgesAtHub } = await load('edges/specification.js');
const { getAdjacencyMap } = engine === 'xstate/graph' ? await import('xstate/graph') : {};

const options = model === 'epoch' ? epochSafety(bounds) : edgesAtHub({ ...bounds, symmetric: engine === 'symmetry' });
const { machine, events } = options;
const searches = {
  plain: () => explore(options, 'fastest'),
  symmetry: () => explore(options, 'fastest'),
  hinted: () => explore({ ...options, ranges }, 'fastest'),
  bare: () => explore({ machine, events }, 'fastest'),
  statechart: () => explore(epochChart(bounds), 'fastest'),
  interpreter: () => explore(options, 'interpreter'),
  'xstate/graph': () => ({ ok: true, states: Object.keys(getAdjacencyMap(machine, { events })).length }),
};

const before = process.cpuUsage();
const { ok, states, transitions } = await searches[engine]();
const { user, system } = process.cpuUsage(before);
const peakBytes = process.resourceUsage().maxRSS * 1024;
console.log(JSON.stringify({ ok, states, transitions, cpuSeconds: (user + system) / 1e6, peakBytes }));
