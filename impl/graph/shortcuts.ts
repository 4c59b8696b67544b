import type { Process } from '../task.js';
import type { Rating } from './ratings.js';

/** §8.3.2, in half edges. */
const RULES = [
  { by: 'outputPixels', any: 1, leaders: 3, leading: 1 },
  { by: 'inputEvents', any: 2, leaders: 2, leading: 4 },
] as const;

export const MAX_SHORTCUT = RULES.reduce((sum, rule) => sum + rule.any + rule.leading, 0);

/** The shortcut of each rated process. Ties go to the older one. */
export function shortcutsOf(ratings: ReadonlyMap<Process, Rating>): Map<Process, number> {
  const shortcuts = new Map<Process, number>();
  for (const { by, any, leaders, leading } of RULES) {
    const ranked = [...ratings].filter(([, rating]) => rating[by] > 0);
    ranked.sort(([a, ratingOfA], [b, ratingOfB]) => ratingOfB[by] - ratingOfA[by] || a.id - b.id);
    ranked.forEach(([process], place) => {
      shortcuts.set(process, (shortcuts.get(process) ?? 0) + any + (place < leaders ? leading : 0));
    });
  }
  return shortcuts;
}
