import { digestOfQueries, type QueryFile } from '../../awx/query-file.js';
import { asText, dig } from '../../yaml/values.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';

const ORIGINS = ['shipped', 'draft', 'events', 'off'] as const;

/** A query in the collection that `cover` writes. */
export interface WrittenQuery {
  /** Empty to switch another file's query off. */
  readonly program: string;
  readonly evidence: QueryEvidence;
  /** `events` is a draft from real results, and `user` a query that someone edited or added. */
  readonly origin: (typeof ORIGINS)[number] | 'user';
}

/** The key beside `query` that says where one came from. AWX does not read it. */
export const MARK = 'playgraph';

export const markOf = ({ origin, evidence, program }: WrittenQuery): string =>
  `${origin} ${evidence} ${digestOfQueries(program).slice(0, 8)}`;

/** By key. A query whose text no longer fits its mark is the user's. */
export function writtenQueriesIn(file: QueryFile | undefined): Map<string, WrittenQuery> {
  return new Map(
    file?.entries.map(({ key, program = '', data }) => {
      const mark = asText(dig(data, MARK)) ?? '';
      const [origin, evidence] = mark.split(' ');
      const marked: WrittenQuery = {
        program,
        origin: ORIGINS.find((each) => each === origin) ?? 'user',
        evidence: evidence === 'ran' ? 'ran' : 'read',
      };
      return [key, markOf(marked) === mark ? marked : { program, origin: 'user', evidence: 'read' }];
    }),
  );
}
