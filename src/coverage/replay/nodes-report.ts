import type { NodeRow } from '../../awx/node-table.js';
import { isReadAsMissing } from '../../awx/usage/names.js';
import type { Diagnostic } from '../../base/diagnostics.js';
import { groupBy, remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { redact, redactJson } from '../../base/redact.js';
import { shownJson, withoutThese } from '../../content/secret-values.js';
import { deviceTypeOf } from '../../base/device-types.js';
import type { JobCheck } from '../count/types.js';
import type { Loss, ReplayedJob } from './losses.js';
import type { NodeChanges } from './node-changes.js';

/** The nodes that AWX would store, and those that it would lose. */
export interface NodesReport {
  readonly format: 'playgraph-nodes';
  readonly version: 1;
  /** Whether some job would lose all its nodes. Its rows are listed all the same, as what is at stake. */
  readonly jobLost: boolean;
  /** `job` is there when several jobs were given. */
  readonly nodes: readonly (NodeRow & { readonly job?: string })[];
  readonly losses: readonly (Loss & { readonly job?: string })[];
  /** A job that was taken from a controller also has its check against the rows that are stored there. */
  readonly jobs: readonly ({
    readonly name: string;
    readonly nodes: number;
    readonly lost: boolean;
  } & Partial<JobCheck>)[];
  /** The different names over all the jobs that keep their nodes, as the platform's reports count them. */
  readonly distinct: { readonly total: number; readonly byDeviceType: Readonly<Record<string, number>> };
  readonly diagnostics: readonly Diagnostic[];
  /** There when a baseline was given. */
  readonly changes?: NodeChanges;
}

export function nodesReport(
  jobs: readonly (readonly [string, ReplayedJob])[],
  diagnostics: readonly Diagnostic[],
  checks?: ReadonlyMap<ReplayedJob, JobCheck>,
): NodesReport {
  const tables = jobs.map(([name, job]) => ({
    name,
    rows: job.rows,
    secrets: job.secrets,
    losses: job.losses,
    lost: job.isLost,
    check: checks?.get(job),
  }));
  const named = <T>(job: string, items: readonly T[]): readonly T[] =>
    jobs.length > 1 ? items.map((item) => ({ ...item, job })) : items;
  const distinct = new Map<string, NodeRow>();
  for (const { rows } of tables.filter(({ lost }) => !lost))
    for (const row of rows) if (!isReadAsMissing(row.name)) remember(distinct, row.name, () => row);
  const types = [...groupBy(distinct.values(), ({ facts }) => deviceTypeOf(facts) ?? 'unknown')].sort(([a], [b]) =>
    compareText(a, b),
  );
  return {
    format: 'playgraph-nodes',
    version: 1,
    jobLost: tables.some(({ lost }) => lost),
    nodes: tables.flatMap(({ name, rows, secrets }) =>
      named(
        name,
        rows.map((row) => shownRow(row, secrets.get(row.name) ?? [])),
      ),
    ),
    losses: tables.flatMap(({ name, losses }) => named(name, losses)),
    jobs: tables.map(({ name, rows, lost, check }) => ({ name, nodes: rows.length, lost, ...check })),
    distinct: {
      total: distinct.size,
      byDeviceType: Object.fromEntries(types.map(([type, rows]) => [type, rows.length])),
    },
    diagnostics,
  };
}

export function shownRow(row: NodeRow, secrets: readonly string[]): NodeRow {
  return {
    ...row,
    name: redact(row.name),
    canonical_facts: shownJson(withoutThese(secrets, redactJson(row.canonical_facts))),
    facts: shownJson(withoutThese(secrets, redactJson(row.facts))),
  };
}
