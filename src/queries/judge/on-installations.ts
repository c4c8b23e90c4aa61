// Whether a query gives equal names to resources of different installations.
import type { CollectionSet } from '../../catalog/collection-set.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import { holdsUuid, localIdsOf } from '../installations.js';
import { invocationNaming } from '../shipped/device-query.js';
import { shippedFor, type Judge, type ModuleName } from './judge.js';

export interface Merge {
  /** The word for one installation, such as `vCenter`. */
  readonly called: string;
  readonly hosts: readonly string[];
}

/** Undefined if the project has one installation, or the query tells them apart. */
export async function mergeOf(
  judge: Judge,
  program: string | undefined,
  name: ModuleName,
  collections: CollectionSet,
): Promise<Merge | undefined> {
  const { installations } = judge.settings;
  const local = program && installations?.size ? localIdsOf(name.module ?? '') : undefined;
  const hosts = local?.kinds.map((kind) => installations?.get(kind)).find(Boolean);
  const sample = hosts && shippedFor(name, collections)?.sample;
  if (!program || !local || !hosts || !sample) return undefined;
  const results = hosts.slice(0, 2).map((host) => invocationNaming(local, host, sample));
  const [first = [], second = []] = (await nodesOfEach(judge.jq, program, results)).map(({ rows }) =>
    rows.map((row) => row.name),
  );
  return first.some((each) => second.includes(each) && !holdsUuid(each)) ? { called: local.called, hosts } : undefined;
}
