import { dropsOf } from '../../awx/drop-records.js';
import { identityKey } from '../../awx/node-table.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { groupBy } from '../../base/maps.js';
import { deviceTypeOf } from '../../queries/device-types.js';
import type { Analysis } from '../define-rule.js';
import type { QuerySubject } from '../queries-to-check.js';
import type { RuleContext } from '../types.js';

interface Given {
  readonly module: string;
  readonly line: number;
  readonly key: string;
  readonly record: JsonObject;
  readonly isReal: boolean;
}

const keysOf = ({ record: { canonical_facts: identity } }: Given): string =>
  Object.keys(isObject(identity) ? identity : {})
    .sort()
    .join(', ');

/** Made-up values of two modules agree by chance, so there only a difference in the identity's keys counts. */
function clash(a: Given, b: Given): boolean {
  if (a.module === b.module) return false;
  if (a.isReal && b.isReal)
    return identityKey(a.record.canonical_facts ?? null) !== identityKey(b.record.canonical_facts ?? null);
  // Two exact keys show their identities in their text, and query-identity-split compares those.
  return (
    (a.key + b.key).includes('*') &&
    keysOf(a) !== keysOf(b) &&
    deviceTypeOf(a.record.facts) === deviceTypeOf(b.record.facts)
  );
}

/** Reports a name that this query and an earlier one, or two modules under it, give to different identities. */
export function reportSharedNames(context: RuleContext, subject: QuerySubject, { queryFiles }: Analysis): void {
  const givenBy = ({ entry: { key, line }, probes }: QuerySubject): Given[] =>
    probes.flatMap(({ module, probe: { records, example } }) =>
      records
        .slice(0, example?.kind === 'sample' ? undefined : 1)
        .filter((record) => dropsOf(record).length === 0)
        .map((record) => ({ module: module ?? key, key, line, record, isReal: example?.kind === 'sample' })),
    );
  const siblings = queryFiles.find(({ file }) => file === subject.entry.file)?.queries ?? [];
  const earlier = groupBy(siblings.slice(0, siblings.indexOf(subject) + 1).flatMap(givenBy), ({ record }) =>
    JSON.stringify(record.name),
  );
  for (const own of givenBy(subject)) {
    const other = earlier.get(JSON.stringify(own.record.name))?.find((each) => clash(own, each));
    if (!other) continue;
    const proven = own.isReal && other.isReal;
    const how = proven
      ? `the name ${JSON.stringify(own.record.name)} to different identities`
      : `one name to the identities {${keysOf(own)}} and {${keysOf(other)}}`;
    return context.report(
      `${own.module} and ${other.module} give ${how}. A job with both loses all its nodes. Use one identity, and build the name from it.`,
      {
        severity: proven ? 'error' : 'warning',
        details: { other: other.key, outputs: [[own.record], [other.record]] },
      },
    );
  }
}
