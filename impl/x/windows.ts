import type { WindowChange } from '../log/events.js';
import type { Kernel } from '../machine/kernel.js';
import type { Client } from './client.js';
import { estimatePixels } from './estimate.js';
import { type Region, visibleRegion } from './region.js';
import type { DrawRequest, Point, Rectangle, Size } from './requests.js';

interface Window {
  bounds: Rectangle;
  layer: number;
  /** What is known for the present stacking. */
  clip: { readonly visible: Region; readonly pixels: Map<DrawRequest, number> } | undefined;
}

/** Where windows are, which covers which, and which has the focus. Clients without a window are ignored. */
export class WindowStack {
  focused: Client | undefined = undefined;
  private readonly windows = new Map<Client, Window>();

  constructor(
    private readonly kernel: Kernel,
    private readonly screen: Size,
    /** Above every layer that a listed task can ask for. */
    private nextTopLayer: number,
  ) {}

  /** A window that appears on top takes the focus. */
  map(client: Client, bounds: Rectangle, layer = this.nextTopLayer++): void {
    this.windows.set(client, { bounds, layer, clip: undefined });
    this.changed(client, 'map');
    if (this.topmost() === client) this.focus(client);
  }

  close(client: Client): void {
    this.changed(client, 'close');
    this.windows.delete(client);
    if (this.focused !== client) return;
    client.process.hasFocus = false;
    this.focused = undefined;
    const heir = this.topmost();
    if (heir) this.focus(heir);
  }

  raise(client: Client): void {
    const window = this.windows.get(client);
    if (window) window.layer = this.nextTopLayer++;
    this.changed(client, 'raise');
  }

  move(client: Client, { x, y }: Point): void {
    const window = this.windows.get(client);
    if (window) window.bounds = { ...window.bounds, x, y };
    this.changed(client, 'move');
  }

  focus(client: Client): void {
    if (!this.windows.has(client) || this.focused === client) return;
    if (this.focused) this.focused.process.hasFocus = false;
    this.focused = client;
    client.process.hasFocus = true;
    this.changed(client, 'focus');
  }

  /** The estimate of §8.1.4, clipped to what can be seen of the client's window. */
  visiblePixels(client: Client, request: DrawRequest): number {
    const window = this.windows.get(client);
    if (!window) return 0;
    if (!window.clip) {
      const above = [...this.windows.values()].filter(({ layer }) => layer > window.layer).map(({ bounds }) => bounds);
      window.clip = { visible: visibleRegion(window.bounds, above, this.screen), pixels: new Map() };
    }
    let pixels = window.clip.pixels.get(request);
    if (pixels === undefined) {
      pixels = estimatePixels(request, window.bounds, window.clip.visible);
      window.clip.pixels.set(request, pixels);
    }
    return pixels;
  }

  private topmost(): Client | undefined {
    return [...this.windows].sort(([, a], [, b]) => b.layer - a.layer)[0]?.[0];
  }

  private changed(client: Client, change: WindowChange): void {
    const window = this.windows.get(client);
    if (!window) return;
    if (change !== 'focus') for (const other of this.windows.values()) other.clip = undefined;
    const { bounds, layer } = window;
    this.kernel.events.emit({ type: 'window', atNs: this.kernel.nowNs, client: client.process, change, bounds, layer });
  }
}
