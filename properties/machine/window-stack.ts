import type { WindowChange } from '../../impl/log/events.js';
import type { Rectangle } from '../../impl/x/requests.js';
import { machineWorkload } from '../generators/index.js';
import { defineProperty } from '../property.js';
import { type Connection, Connections } from './connections.js';
import { Effects } from './effects.js';

const INHERITED = 'the focus passed from a closed window to another';
const MAPPED_BELOW = 'a window appeared under another';

export const windowStack = defineProperty({
  name: 'window-stack',
  summary: 'Windows open, move, rise and close, and the focus goes, where the scenario puts them',
  workloads: machineWorkload,
  premises: [INHERITED, MAPPED_BELOW],
  watch(run) {
    const effects = new Effects(run, ['window']);
    const { tasks } = run.workload;
    const windows = new Map<Connection, { bounds: Rectangle; layer: number }>();
    // A listed task's layer is its place in the list. Whatever is raised or opened by a template goes above them.
    let freeLayer = tasks.length;
    let focused: Connection | undefined;
    function change(connection: Connection, kind: WindowChange): void {
      effects.expect({ type: 'window', client: connection.process, change: kind, ...windows.get(connection) });
    }
    function topmost(): Connection | undefined {
      const topLayer = Math.max(...[...windows.values()].map(({ layer }) => layer));
      return [...windows.keys()].find((connection) => windows.get(connection)!.layer === topLayer);
    }
    function focus(connection: Connection | undefined): void {
      if (connection && connection !== focused) change(connection, 'focus');
      focused = connection;
    }
    function raise(connection: Connection): void {
      windows.get(connection)!.layer = freeLayer++;
      change(connection, 'raise');
    }
    const connections: Connections = new Connections(run, {
      onOpen(connection) {
        const { spec } = connection;
        if (!spec.window) return;
        windows.set(connection, { bounds: spec.window, layer: spec.template ? freeLayer++ : tasks.indexOf(spec) });
        change(connection, 'map');
        if (topmost() === connection) focus(connection);
        else run.reached(MAPPED_BELOW);
      },
      onClose(connection) {
        if (!windows.has(connection)) return;
        change(connection, 'close');
        windows.delete(connection);
        if (connection !== focused) return;
        if (windows.size > 0) run.reached(INHERITED);
        focus(topmost());
      },
      onServed(own, { step }) {
        if (step.kind !== 'raise' && step.kind !== 'focus' && step.kind !== 'move') return;
        const target = step.window === undefined ? own : connections.declaredBy(step.window);
        const window = target && windows.get(target);
        if (!window) return;
        if (step.kind !== 'move') return step.kind === 'raise' ? raise(target) : focus(target);
        window.bounds = { ...window.bounds, ...step.to };
        change(target, 'move');
      },
      onInputServed({ to, click }) {
        const target = click && to !== undefined ? connections.declaredBy(to) : undefined;
        if (!target) return;
        raise(target);
        focus(target);
      },
    });
    run.on('pick', ({ next }) => {
      if (!next || next.process.hasFocus === (next.process === focused?.process)) return;
      run.fail(`schedulers are misinformed on whether ${next.process.name} has the focus`, {
        tasks: [next],
        kind: 'flag',
      });
    });
  },
});
