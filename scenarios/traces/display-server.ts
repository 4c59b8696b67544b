import { InputError } from '../../impl/errors.js';
import type { TracedProcess } from './processes.js';
import { labelOf, type Recording } from './recording.js';
import { describeBusiest, findTasks } from './select-tasks.js';

/** In order of preference: under Xorg a desktop shell is a client, while Xwayland is a client of the compositor. */
const KNOWN_NAMES = [
  ['Xorg', 'X', 'Xorg.bin', 'XFree86', 'Xvfb', 'Xvnc', 'Xtigervnc'],
  ['surfaceflinger', 'SurfaceFlinger'],
  ['gnome-shell', 'kwin_wayland', 'mutter', 'sway', 'weston', 'Hyprland', 'cosmic-comp', 'niri', 'labwc', 'wayfire'],
  ['gamescope', 'Xwayland'],
].flat();

/** The process that `wanted` (a pid or a name) means, or else the one with a display server's name. */
export function findDisplayServer(
  recording: Recording,
  processes: readonly TracedProcess[],
  wanted: string | undefined,
): { server: TracedProcess; warnings: string[] } {
  const tasks = new Set(
    wanted === undefined ? byKnownName(recording) : findTasks(recording, wanted, '--display-server'),
  );
  const [server, ...others] = processes.filter(({ threads }) => threads.some((thread) => tasks.has(thread)));
  if (!server) {
    throw new InputError(
      `${recording.path}: no task has the name of a known display server. ` +
        `Give one with --display-server PID. ${describeBusiest(recording)}`,
    );
  }
  if (others.length === 0) return { server, warnings: [] };
  const choice = `Took ${labelOf(server)} for the display server, not ${others.slice(0, 5).map(labelOf).join(' or ')}.`;
  return { server, warnings: [`${choice} --display-server PID picks another.`] };
}

function byKnownName({ tasks }: Recording): Recording['tasks'] {
  const present = KNOWN_NAMES.find((name) => tasks.some((task) => task.name === name));
  return tasks.filter((task) => task.name === present);
}
