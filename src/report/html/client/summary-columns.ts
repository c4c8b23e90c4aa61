import { isGap } from '../../../coverage/summary.js';
import type { Status, Summary } from '../../../coverage/types.js';
import { shareInWords } from '../../sentences/share.js';
import type { Query } from '../data.js';
import { capitalised, number, STATUSES } from './dom.js';
import { counted } from './links.js';
import type { Column, Filter } from './table.js';

const GROUPS: Readonly<Record<string, readonly [words: string, has: (status: Status) => boolean]>> = {
  gap: ['blocked, uncovered or unknown', isGap],
  needing: ['not exempt', (status) => status !== 'exempt'],
};

/** The filter for rows that have a status, or one of a group of them. */
export function statusFilter<Row>(has: (row: Row, status: Status) => boolean, title = 'Status'): Filter<Row> {
  return {
    key: 'status',
    title,
    choices: [
      ...STATUSES.map((status) => [status, status] as const),
      ...Object.entries(GROUPS).map(([key, [words]]) => [key, words] as const),
    ],
    test(value) {
      const statuses = STATUSES.filter((status) => status === value || GROUPS[value]?.[1]?.(status));
      return (row) => statuses.some((status) => has(row, status));
    },
  };
}

export interface Summarised {
  readonly summary: Summary | null;
}

export const hasStatusFilter = statusFilter<Summarised>(({ summary }, status) => !!summary?.[status], 'Has tasks');

/**
 * The share, and the tasks in each status.
 *
 * @param scopeOf The filter for a row's tasks, if those of that status are in the page.
 */
export function summaryColumns<Row extends Summarised>(
  scopeOf: (row: Row, status: Status) => Query | undefined,
): Column<Row>[] {
  const share: Column<Row> = {
    title: 'Share',
    isFigure: true,
    value: ({ summary }) => summary?.percent ?? -1,
    cell: ({ summary }) => summary && (shareInWords(summary) ?? 'none needed'),
  };
  const statuses = STATUSES.map((status): Column<Row> => ({
    title: capitalised(status),
    isFigure: true,
    value: ({ summary }) => summary?.[status] ?? -1,
    cell(row) {
      const [amount, scope] = [row.summary?.[status], scopeOf(row, status)];
      if (amount === undefined) return '';
      return scope ? counted(amount, { view: 'tasks', ...scope, status }) : number(amount);
    },
  }));
  return [share, ...statuses];
}
