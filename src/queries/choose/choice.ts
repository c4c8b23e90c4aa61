// What the chooser decides, as data. `report/sentences/` puts the reasons in words.
import type { Counting } from '../../project/options/value-types.js';
import type { DraftNote, NoDraft } from '../draft/draft.js';
import type { Fault } from '../judge/fault.js';
import type { Merge } from '../judge/on-installations.js';
import type { Instability } from '../judge/stability.js';
import type { Served } from '../recorded.js';
import type { WrittenQuery } from '../written/entries.js';

/** Why a query does not do. */
export type Objection =
  | { readonly code: 'faulty'; readonly fault: Fault }
  | { readonly code: 'unstable'; readonly instability: Instability }
  /** It names a resource otherwise than the query for `model` does, or than most others. */
  | { readonly code: 'names-otherwise'; readonly model: string | undefined }
  /** It counts what is no node: as a collection's wildcard, or as a query that playgraph no longer gives. */
  | { readonly code: 'overcounts' | 'withdrawn'; readonly because: string }
  | { readonly code: 'keeps-case' | 'rejected-earlier' | 'misses-real' | 'rename-asked' | 'merged' };

/** Why a module is left without a working query. */
export type Obstacle =
  | { readonly code: 'in-library' | 'builtin' | 'wants-invocation' | 'off-earlier' | 'counts-hosts' | 'not-at-hand' }
  | { readonly code: 'not-three-parts'; readonly action: string | null }
  | { readonly code: 'own-module' | 'foreign-naming'; readonly module: string }
  | { readonly code: 'unnamed'; readonly because: string }
  | { readonly code: 'left-out'; readonly setting: keyof Counting }
  /** A query is shipped for `versions`, and nothing bears it out for the installed one. */
  | { readonly code: 'other-version'; readonly versions: string; readonly installed: string | null }
  | { readonly code: 'no-draft'; readonly why: NoDraft }
  | { readonly code: 'untyped'; readonly isUnsure: boolean }
  | { readonly code: 'draft-rejected' | 'edited' | 'clashes'; readonly objection: Objection }
  /** The query that it has is faulty, and `next` says why it gets no other. */
  | {
      readonly code: 'broken' | 'switched-off' | 'committed-off';
      readonly objection: Objection;
      readonly next: Obstacle | undefined;
    };

/** What is done about a module. With both `query` and `left`, what is written does not count the module. */
export interface Choice {
  /** Without it nothing is written for the module. */
  readonly query?: WrittenQuery;
  /** Set for a new draft, and for nothing else. */
  readonly notes?: readonly DraftNote[];
  readonly left?: Obstacle;
  /** Whether any query of ours would name its resources otherwise than one that stays. */
  readonly wouldClash?: boolean;
  /** Why the query that it has from elsewhere does not do. */
  readonly replaces?: Objection;
  /** Why its committed query does not stay. */
  readonly outdates?: Objection;
  /** Set if its query gives equal names to resources of the project's installations. */
  readonly merge?: Merge;
  /** Why playgraph would no longer write the committed query, which stays. */
  readonly withdrawn?: string;
  /** What the built-in index says of the query, if its text is not at hand. */
  readonly recorded?: Served;
  /** By the built-in index, whether its collection has a query for it. */
  readonly hasOwnQuery?: boolean;
}

export const SWITCHED_OFF: WrittenQuery = { program: '', origin: 'off', evidence: 'read' };

/** Whether a module is better off with no query than with this one, since the job's other nodes are then stored. */
export function losesJob(objection: Objection | undefined): objection is Objection {
  if (objection?.code !== 'faulty') return objection?.code === 'rejected-earlier';
  const { consequence, kind, doubt } = objection.fault;
  // Older releases of AWX lose the job to a record without a name.
  return !doubt && (consequence === 'job-lost' || kind === 'query-name-missing');
}
