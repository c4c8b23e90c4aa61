import { PlaygraphError } from '../../base/errors.js';

export const DAY_MS = 86_400_000;
const DEFAULT_DAYS = 30;

/** Whole days in UTC, which is how the usage report divides time. A job belongs to the day on which it ended. */
export interface Period {
  /** The first and the last day, as `2026-11-30`. */
  readonly since: string;
  readonly until: string;
  /** The period's first millisecond, and the first one after it. */
  readonly start: number;
  readonly end: number;
}

export const dayOf = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** By default a period ends with today, and has 30 days. */
export function periodOf(since: string | undefined, until: string | undefined): Period {
  const end = startOf('--until', until ?? dayOf(Date.now())) + DAY_MS;
  const start = since === undefined ? end - DEFAULT_DAYS * DAY_MS : startOf('--since', since);
  const period = { since: dayOf(start), until: dayOf(end - DAY_MS), start, end };
  if (start >= end)
    throw new PlaygraphError(`--since ${since} is after the period's last day, ${period.until}. Give an earlier day.`);
  return period;
}

export function daysOf({ start, end }: Period): string[] {
  return Array.from({ length: (end - start) / DAY_MS }, (_, index) => dayOf(start + index * DAY_MS));
}

function startOf(flag: string, day: string): number {
  const time = /^[12]\d{3}-\d\d-\d\d$/.test(day) ? Date.parse(day) : NaN;
  // JavaScript reads February 30 as a day in March.
  if (Number.isNaN(time) || dayOf(time) !== day)
    throw new PlaygraphError(`${flag} ${day} is not a day. Give one as YYYY-MM-DD, such as 2026-11-30.`);
  return time;
}
