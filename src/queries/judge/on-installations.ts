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

/** The installations at which a project has the resources of a module, if there are several. */
export function installationsOf({ settings: { installations } }: Judge, { module }: ModuleName): Merge | undefined {
  const local = installations?.size ? localIdsOf(module ?? '') : undefined;
  const hosts = local?.kinds.map((kind) => installations?.get(kind)).find(Boolean);
  return local && hosts && { called: local.called, hosts };
}

/** Undefined if the project has one installation, or the query tells them apart. */
export async function mergeOf(
  judge: Judge,
  program: string | undefined,
  name: ModuleName,
  collections: CollectionSet,
): Promise<Merge | undefined> {
  const merge = program ? installationsOf(judge, name) : undefined;
  const [local, sample] = merge ? [localIdsOf(name.module ?? ''), shippedFor(name, collections)?.sample] : [];
  if (!program || !merge || !local || !sample) return undefined;
  const results = merge.hosts.slice(0, 2).map((host) => invocationNaming(local, host, sample));
  const [first = [], second = []] = (await nodesOfEach(judge.jq, program, results)).map(({ rows }) =>
    rows.map((row) => row.name),
  );
  return first.some((each) => second.includes(each) && !holdsUuid(each)) ? merge : undefined;
}
