import type { Reason, Verdict } from './types.js';

const REASONS_OF_SECOND: readonly (Reason | null)[] = [
  'result-unnamed',
  'no-invocation',
  'result-varies',
  'listing-fails',
  'collection-broken',
  'nodes-merge',
  'no-node',
];

/**
 * For each revision of the statuses from the second on, whether a verdict is one that it brought. `isSameQuery` says
 * that its query has not changed, so that only the judge can have.
 */
const REVISIONS: readonly ((verdict: Verdict, isSameQuery: boolean) => boolean)[] = [
  ({ reason, unseenByJob, assumed }, isSameQuery) =>
    REASONS_OF_SECOND.includes(reason) ||
    unseenByJob === true ||
    assumed === true ||
    (reason === 'query-broken' && isSameQuery),
  ({ reason }) => reason === 'query-unproven',
];

export const STATUS_REVISION = REVISIONS.length + 1;

/** Whether a scan of this revision would not have come to a verdict on the same project. */
export function isNewSince(revision: number, verdict: Verdict, isSameQuery: boolean): boolean {
  return REVISIONS.slice(revision - 1).some((brought) => brought(verdict, isSameQuery));
}
