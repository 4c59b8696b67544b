import picocolors from 'picocolors';

function wantsColour({ NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv): boolean {
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return process.stdout.isTTY && TERM !== 'dumb';
}

/** Colours on a terminal only. picocolors' own default would also colour every CI log. */
export const colour = picocolors.createColors(Boolean(wantsColour(process.env)));
