import { kernelBuild, stresser } from './batch.js';
import type { AppDefinition } from './definition.js';
import { emacs, openOffice } from './editors.js';
import { mplayer, xine } from './players.js';
import { quake, quakeDemo } from './quake.js';
import { windowManager } from './window-manager.js';

export type { AppDefinition, AppExpansion } from './definition.js';

/** The models that `app:` can name. */
export const apps: readonly AppDefinition[] = [
  stresser,
  emacs,
  openOffice,
  xine,
  mplayer,
  quake,
  quakeDemo,
  kernelBuild,
  windowManager,
];
