// The page's script uses this too.
import type { Bypass } from '../coverage/types.js';

/** What to do about a bypass, in few enough words for a table. */
export function bypassAdviceOf({ instead, uncountable }: Bypass): string {
  if (instead) return `use ${instead}`;
  return uncountable ? `${uncountable.module} would give no node either` : 'no module is known';
}

/** The same as sentences, with the reason why a module would not help. */
export function bypassSentenceOf({ instead, uncountable }: Bypass): string {
  if (instead) return `Use ${instead}.`;
  return uncountable
    ? `${uncountable.module} would give no node either. ${uncountable.because}`
    : 'No module is known.';
}
