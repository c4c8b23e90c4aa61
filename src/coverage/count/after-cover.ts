import { join } from 'node:path';
import { QuerySet } from '../../awx/match-query.js';
import type { QueryEntry, QueryFile } from '../../awx/query-file.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Judge } from '../../queries/judge/judge.js';
import { nameAfter } from '../../queries/written/identify.js';
import { QUERY_FILE, type WrittenPlace } from '../../queries/written/place.js';
import type { CoverPlan } from '../cover/plan.js';

export interface PlannedCover {
  readonly judge: Judge;
  readonly plan: CoverPlan;
  readonly place: WrittenPlace;
}

/** The queries that a job with these collections would have once a plan is written. */
export function queriesAfterCover({ judge, plan, place }: PlannedCover, collections: CollectionSet): QuerySet {
  const { folder, copies } = place;
  const { files, external } = judge.queriesOf(collections);
  const collection = nameAfter(plan.rivals, 'project', copies[0]?.name);
  const entries: QueryEntry[] = [];
  const written: QueryFile = {
    path: join(folder, ...collection.split('.'), QUERY_FILE),
    collection,
    origin: 'embedded',
    version: null,
    entries,
    loadError: undefined,
  };
  for (const [key, { program }] of plan.queries)
    entries.push({ file: written, key, line: 1, program: program || undefined, data: undefined });
  const others = [...files.values()].filter((file) => !copies.some(({ name }) => name === file.collection));
  return new QuerySet([...others, written], external);
}
