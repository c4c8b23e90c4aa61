import type { Reason, Verdict } from './types.js';

/** The reasons that each revision of the statuses brought, from the second on. */
const NEW_REASONS: readonly (readonly Reason[])[] = [
  ['result-unnamed', 'no-invocation', 'result-varies', 'listing-fails'],
];

export const STATUS_REVISION = NEW_REASONS.length + 1;

/** Whether a scan of this revision could not have come to a verdict, whatever the project was like. */
export function isNewSince(revision: number, { reason }: Verdict): boolean {
  return NEW_REASONS.slice(revision - 1).some((reasons) => reason !== null && reasons.includes(reason));
}
