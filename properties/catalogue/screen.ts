import type { Process } from '../../impl/task.js';
import { connects, type TaskSpec } from '../../impl/workload.js';
import type { Rectangle } from '../../impl/x/requests.js';
import type { Run } from '../property.js';

function contains({ x, y, width, height }: Rectangle, pointX: number, pointY: number): boolean {
  return pointX >= x && pointX < x + width && pointY >= y && pointY < y + height;
}

/** Apart from X's own clipping: if any pixel shows, one does at a corner formed by the rectangles' edges. */
function showsAnywhere(window: Rectangle, above: readonly Rectangle[], screen: Rectangle): boolean {
  const xs = [0, window.x, ...above.map(({ x, width }) => x + width)];
  const ys = [0, window.y, ...above.map(({ y, height }) => y + height)];
  const shows = (x: number, y: number): boolean =>
    contains(window, x, y) && contains(screen, x, y) && !above.some((cover) => contains(cover, x, y));
  return xs.some((x) => ys.some((y) => shows(x, y)));
}

/** Follows the window events. The result tells whether any of a process's window can be seen now. */
export function watchScreen(run: Run): (client: Process) => boolean {
  const screen = { x: 0, y: 0, ...run.workload.screen };
  const windows = new Map<Process, { bounds: Rectangle; layer: number }>();
  const known = new Map<Process, boolean>();
  run.on('window', ({ client, change, bounds, layer }) => {
    if (change === 'focus') return;
    if (change === 'close') windows.delete(client);
    else windows.set(client, { bounds, layer });
    known.clear();
  });
  return (client) => {
    const window = windows.get(client);
    if (!window) return false;
    let isVisible = known.get(client);
    if (isVisible === undefined) {
      const above = [...windows.values()].filter(({ layer }) => layer > window.layer).map(({ bounds }) => bounds);
      known.set(client, (isVisible = showsAnywhere(window.bounds, above, screen)));
    }
    return isVisible;
  };
}

/** Tells whether a process is a client over TCP, which X cannot rate (§8.1.2). Its first connection decides. */
export function watchRemoteClients(run: Run): (client: Process) => boolean {
  const connecting = run.workload.tasks.filter(connects);
  if (!connecting.some((spec) => spec.remote)) return () => false;
  const isRemote = new WeakMap<Process, boolean>();
  function connect(process: Process, matches: (spec: TaskSpec) => boolean): void {
    const spec = isRemote.has(process) ? undefined : connecting.find(matches);
    if (spec) isRemote.set(process, spec.remote);
  }
  run.on('spawn', ({ task: { name, process }, parent }) => {
    // A child is named <template>#<number>.
    if (parent) connect(process, (spec) => spec.name === name.slice(0, name.lastIndexOf('#')));
    else connect(process, (spec) => !spec.template && spec.process === process.name);
  });
  run.on('exec', ({ task, template }) => connect(task.process, (spec) => spec.name === template));
  return (client) => isRemote.get(client) ?? false;
}
