import { dropsOf } from '../../awx/drop-records.js';
import { identityKey, type NodeTable } from '../../awx/node-table.js';
import { isObject } from '../../base/json.js';
import { groupBy, unique } from '../../base/maps.js';
import type { Outline } from '../jq-outline.js';
import type { ProbeFinding, TrialEvidence } from './findings.js';
import { outputsOf, TWO_IN_A_LIST, type Trial } from './trial-results.js';

/** An object whose name and identity each iterate over a list is made for every pair of items. */
export function crossProduct({ literal }: Outline, trials: readonly Trial[]): ProbeFinding[] {
  const listOf = (source = ''): string | undefined => /^\(?([\w.$]+)\[\]\??[\w.]*\)?$/.exec(source)?.[1];
  const list = listOf(literal?.get('name')?.source);
  const parts = [...(literal?.get('canonical_facts')?.members?.values() ?? [])];
  if (list === undefined || !parts.some(({ source }) => listOf(source) === list)) return [];
  const cause = `name and canonical_facts each iterate over ${list}, so with two items every identity gets the first name.`;
  return [
    {
      kind: 'query-name-collision',
      consequence: 'job-lost',
      cause,
      always: false,
      inputs: trials.filter(({ label }) => label === TWO_IN_A_LIST),
    },
  ];
}

/** Records of one result that have different names and one identity are different things that make one row. */
export function collapse(holding: readonly Trial[], { ofAbsence }: TrialEvidence): ProbeFinding[] {
  return holding.flatMap((trial) => {
    const records = outputsOf(trial)
      .filter(isObject)
      .filter((record) => dropsOf(record).length === 0);
    const rows = [...groupBy(records, (record) => identityKey(record.canonical_facts ?? null)).values()];
    const names = rows
      .map((row) => unique(row.map(({ name }) => JSON.stringify(name))))
      .find(({ length }) => length > 1);
    if (!names) return [];
    const cause = `${names.slice(0, 3).join(', ')} have one identity, and make one row.`;
    return {
      kind: 'query-identity-shared',
      consequence: 'record-dropped',
      cause,
      always: false,
      inputs: [trial],
      unproven: trial.kind === 'sample' ? undefined : ofAbsence,
    };
  });
}

export function collision(
  holding: readonly Trial[],
  table: NodeTable,
  { ofAbsence, outline }: TrialEvidence,
): ProbeFinding[] {
  const rows = table.rows();
  const twin = rows.find((row, index) => rows[index + 1]?.name === row.name);
  const isReal = holding[0]?.kind === 'sample';
  // Made-up resources differ in every value, so only a name that ignores them all is shown to repeat.
  if (!twin || (!isReal && rows.some(({ name }) => name !== twin.name))) return [];
  const member = outline.record?.get('name');
  const fallsBack = member?.source.includes(JSON.stringify(twin.name));
  const unproven =
    fallsBack && ofAbsence ? { why: 'every resource may have a name of its own', docsAreSilent: false } : ofAbsence;
  const cause = `Two different resources are both named "${twin.name}".`;
  return [
    {
      kind: 'query-name-collision',
      consequence: 'job-lost',
      cause,
      always: false,
      inputs: holding.slice(0, 2),
      unproven: isReal || member?.literal !== undefined ? undefined : unproven,
    },
  ];
}
