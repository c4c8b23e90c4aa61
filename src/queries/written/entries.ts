import { digestOfQueries, type QueryFile } from '../../awx/query-file.js';
import { asList, asText, dig, type Value } from '../../yaml/values.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';

const ORIGINS = ['shipped', 'draft', 'events', 'repaired', 'off'] as const;

/** A query in the collection that `cover` writes. */
export interface WrittenQuery {
  /** Empty to switch another file's query off. */
  readonly program: string;
  readonly evidence: QueryEvidence;
  /** `events` is a draft from real results, `repaired` another file's query with a mend, and `user` an edited or added one. */
  readonly origin: (typeof ORIGINS)[number] | 'user';
  /** The checksums of queries for this key that were found faulty. A later run may lack the events that showed it. */
  readonly rejected?: readonly string[];
}

/** The keys beside `query`, which AWX does not read: where the query came from, and which queries it stands in for. */
export const MARK = 'playgraph';
export const REJECTED = 'playgraph-rejected';

export const checksumOf = (program: string): string => digestOfQueries(program).slice(0, 8);

export const markOf = ({ origin, evidence, program }: WrittenQuery): string =>
  `${origin} ${evidence} ${checksumOf(program)}`;

/** A query whose text no longer fits its mark is the user's. */
export function writtenQueryOf(data: Value | undefined, program: string): WrittenQuery {
  const mark = asText(dig(data, MARK)) ?? '';
  const [origin, evidence] = mark.split(' ');
  const marked: WrittenQuery = {
    program,
    origin: ORIGINS.find((each) => each === origin) ?? 'user',
    evidence: evidence === 'ran' ? 'ran' : 'read',
    rejected: asList(dig(data, REJECTED)).flatMap((each) => asText(each) ?? []),
  };
  return markOf(marked) === mark ? marked : { program, origin: 'user', evidence: 'read' };
}

/** By key. */
export function writtenQueriesIn(file: QueryFile | undefined): Map<string, WrittenQuery> {
  return new Map(file?.entries.map(({ key, program = '', data }) => [key, writtenQueryOf(data, program)]));
}
