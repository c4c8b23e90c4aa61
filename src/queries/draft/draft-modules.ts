import type { Jq } from '../../awx/jq/run.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Collection } from '../../catalog/collection.js';
import type { Project } from '../../project/open.js';
import type { Prober } from '../probe/prober.js';
import type { RealResults } from '../real-results.js';
import type { QueryEvidence } from '../shipped/shipped-query.js';
import { draftCollection } from './draft-collection.js';
import type { Draft, Skipped } from './write-jq.js';

/** What the drafter works with. */
export interface DraftTools {
  readonly project: Project;
  readonly jq: Jq;
  readonly prober: Prober;
}

export interface DraftOrder {
  readonly collection: Collection;
  readonly collections: CollectionSet;
  /** By FQCN. A module's draft is the same whichever others are asked for. */
  readonly modules: readonly string[];
  /** The working query that a module has, or will have. Drafts follow its names and identities. */
  readonly existing: (fqcn: string) => Promise<string | undefined>;
  readonly results: RealResults;
  readonly infraType?: string;
}

export interface ModuleDraft extends Draft {
  readonly evidence: QueryEvidence;
  /** Whether what it counts is a thing of the taxonomy. */
  readonly isTyped: boolean;
}

export async function draftModules(
  { project, prober }: DraftTools,
  { collection, modules, infraType }: DraftOrder,
): Promise<(ModuleDraft | Skipped)[]> {
  const request = { missing: false, whyNeedless: () => undefined, modules, infraType, present: undefined };
  const { drafts, skipped } = await draftCollection(project, collection, request, prober);
  return [
    ...drafts.map((draft) => ({ ...draft, evidence: 'read' as const, isTyped: !draft.query.includes('api_endpoint') })),
    ...skipped,
  ];
}
