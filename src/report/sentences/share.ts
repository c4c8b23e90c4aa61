// An unknown task may well be counted, so a share that has any is only a lower bound. The page's script uses this too.

/** The figures of a summary that its share rests on. */
export interface Share {
  readonly tasks: number;
  readonly exempt: number;
  readonly unknown: number;
  readonly percent: number | null;
}

/** Whether there is something that may need a query, and nothing is known of any of it. */
export function isAllUnknown({ tasks, exempt, unknown }: Share): boolean {
  return unknown > 0 && unknown === tasks - exempt;
}

/** `40%`, `at least 40%` or `unknown`. It is undefined if nothing needs a query. */
export function shareInWords(share: Share): string | undefined {
  if (share.percent === null) return undefined;
  if (isAllUnknown(share)) return 'unknown';
  return share.unknown > 0 ? `at least ${share.percent}%` : `${share.percent}%`;
}
