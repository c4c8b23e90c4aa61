import { isStored } from '../../awx/drop-records.js';
import { identityKey } from '../../awx/node-table.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { groupBy } from '../../base/maps.js';
import { deviceTypeOf } from '../../base/device-types.js';
import { isMadeUp, isReal } from '../../queries/judge/trial.js';
import type { Analysis } from '../define-rule.js';
import type { QuerySubject } from '../queries-to-check.js';
import type { RuleContext } from '../types.js';

interface Given {
  readonly module: string;
  readonly key: string;
  readonly record: JsonObject;
  /** Whether its values are those of a shipped or a real result. */
  readonly isTrue: boolean;
  readonly isReal: boolean;
}

const keysOf = ({ record: { canonical_facts: identity } }: Given): string =>
  Object.keys(isObject(identity) ? identity : {})
    .sort()
    .join(', ');

/** Made-up values of two modules agree by chance, so there only a difference in the identity's keys counts. */
function clash(a: Given, b: Given): boolean {
  // The judge itself holds the real results of two modules against each other.
  if (a.module === b.module || (a.isReal && b.isReal)) return false;
  if (a.isTrue && b.isTrue)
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
  const givenBy = ({ entry: { key }, verdicts }: QuerySubject): Given[] =>
    verdicts.flatMap(({ module, verdict: { records, example } }) => {
      const kinds = {
        isTrue: example !== undefined && !isMadeUp(example),
        isReal: example !== undefined && isReal(example),
      };
      const stored = records.slice(0, kinds.isTrue ? undefined : 1).filter(isStored);
      return stored.map((record) => ({ module: module ?? key, key, record, ...kinds }));
    });
  const siblings = queryFiles.find(({ file }) => file === subject.entry.file)?.queries ?? [];
  const earlier = groupBy(siblings.slice(0, siblings.indexOf(subject) + 1).flatMap(givenBy), ({ record }) =>
    JSON.stringify(record.name),
  );
  for (const own of givenBy(subject)) {
    const other = earlier.get(JSON.stringify(own.record.name))?.find((each) => clash(own, each));
    if (!other) continue;
    const proven = own.isTrue && other.isTrue;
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
