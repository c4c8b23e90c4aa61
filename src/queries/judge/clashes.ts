// Faults that take two resources to show.
import type { NodeTable } from '../../awx/node-table.js';
import type { Outline } from '../jq-outline.js';
import { faultOf, type Doubt, type Fault } from './fault.js';
import { isMadeUp, type Trial } from './trial.js';

const COLLISION = { kind: 'query-name-collision', consequence: 'job-lost' } as const;

/** An object whose name and identity each iterate over a list is made for every pair of items. */
export function crossProduct({ literal }: Outline, trials: readonly Trial[]): Fault[] {
  const listOf = (source = ''): string | undefined => /^\(?([\w.$]+)\[\]\??[\w.]*\)?$/.exec(source)?.[1];
  const list = listOf(literal?.get('name')?.source);
  const parts = [...(literal?.get('canonical_facts')?.members?.values() ?? [])];
  if (list === undefined || !parts.some(({ source }) => listOf(source) === list)) return [];
  const shown = trials.filter(({ kind }) => kind === 'two-in-list');
  return [faultOf({ ...COLLISION, list }, shown, 'sometimes')];
}

/** @param table The rows of all the `holding` trials, as if they were of one job. */
export function collision(
  holding: readonly Trial[],
  table: NodeTable,
  outline: Outline,
  ofAbsence: Doubt | undefined,
): Fault[] {
  const rows = table.rows();
  const twin = rows.find((row, index) => rows[index + 1]?.name === row.name);
  const areMadeUp = holding.some(isMadeUp);
  // Made-up resources differ in every value, so only a name that ignores them all is shown to repeat.
  if (!twin || (areMadeUp && rows.some(({ name }) => name !== twin.name))) return [];
  const member = outline.record?.get('name');
  const fallsBack = member?.source.includes(JSON.stringify(twin.name));
  const doubt: Doubt | undefined = fallsBack && ofAbsence ? { code: 'own-names', confidence: 'suspected' } : ofAbsence;
  const isSure = !areMadeUp || member?.literal !== undefined;
  return [faultOf({ ...COLLISION, name: twin.name }, holding.slice(0, 2), 'sometimes', isSure ? undefined : doubt)];
}
