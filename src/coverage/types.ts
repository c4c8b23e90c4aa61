import type { Diagnostic } from '../base/diagnostics.js';
import type { Need } from '../catalog/modules/need/judge.js';
import type { SourceInfo } from '../source/open.js';

export type Status = 'covered' | 'blocked' | 'uncovered' | 'unknown' | 'exempt';

export type Reason =
  | 'reported-as-action'
  | 'action-keyword'
  | 'no-log'
  | 'fire-and-forget'
  | 'query-broken'
  | 'result-unnamed'
  | 'no-invocation'
  | 'listing-fails'
  | 'nodes-merge'
  | 'no-query'
  | 'no-compatible-version'
  | 'local-module'
  | 'collection-missing'
  | 'collection-broken'
  | 'module-missing'
  | 'module-removed'
  | 'templated-action'
  | 'templated-keyword'
  | 'result-varies'
  | 'query-unproven'
  | 'invalid-task'
  | 'no-node'
  | 'inventory-host'
  | 'left-out'
  | 'test-only';

export interface QueryReference {
  readonly key: string;
  readonly match: 'exact' | 'wildcard';
  readonly origin: 'embedded' | 'external';
  readonly file: string;
  readonly line: number;
  /** The version in an external file's name. */
  readonly version: string | null;
}

export interface Verdict {
  readonly status: Status;
  readonly reason: Reason | null;
  /** The reason in words, for this case. */
  readonly detail: string | null;
  readonly query: QueryReference | null;
  /** Set if the collection, its query or its version is there, but a job in AWX does not see it. */
  readonly unseenByJob?: true;
  /** Set if it rests on the built-in index, and not on an installed collection. */
  readonly assumed?: true;
}

/** How a task works on resources where no query can see it. */
export interface Bypass {
  /** The program or cmdlet that it runs, or `uri`. */
  readonly tool: string;
  /** A module that does the same, if one is known and is not known to be uncountable. */
  readonly instead: string | null;
  /** The module that does the same, if no query can count that either. */
  readonly uncountable?: { readonly module: string; readonly because: string };
}

export interface TaskVerdict extends Verdict {
  /** On a covered task: the argument whose value is not known, and with some values would leave it without a node. */
  readonly unknownArgument?: string;
}

export interface TaskRow extends TaskVerdict {
  /** The key of the task's node in the graph. */
  readonly id: string;
  readonly file: string;
  readonly line: number;
  readonly name: string | null;
  /** The module's name as written. */
  readonly action: string | null;
  /** The module after search order and redirects. */
  readonly module: string | null;
  /** The job event's `resolved_action`. */
  readonly reportedAs: string | null;
  /** The names that were redirected on the way to the module. */
  readonly redirects: readonly string[];
  /** The call through which the task gets this status. Null when nothing calls its file. */
  readonly caller: { readonly file: string; readonly line: number } | null;
  /** The collection to install, if that is why the task is unknown. */
  readonly missingCollection?: string;
  readonly bypass?: Bypass;
  /** The reason for which the config accepts the task as a known gap. Only a gap has it. */
  readonly accepted?: string;
  /** In a scan by tags: whether they select the task depends on a templated tag whose value is not known. */
  readonly possible?: true;
}

/** A module's own verdict, whatever the keywords of its tasks do to it. */
export interface ModuleRow extends Verdict {
  readonly fqcn: string;
  readonly collection: string;
  readonly tasks: number;
  /** The `device_type` that its query gives, where that can be told. */
  readonly deviceTypes: readonly string[];
  /** How its query names a node, such as `server:{id}`, with a checksum of that query. Only where that can be told. */
  readonly naming?: { readonly name: string; readonly queryDigest: string };
  /** Whether it needs a query. */
  readonly need: Need;
}

/** What a playbook reaches. Each task counts once, with the status of its row. */
export interface PlaybookRow {
  readonly file: string;
  readonly summary: Summary;
  readonly playbooks: readonly string[];
  readonly roles: readonly string[];
  readonly modules: readonly string[];
}

export interface CollectionRow {
  readonly name: string;
  readonly version: string | null;
  readonly installed: boolean;
  /** Set if it is not installed, and `version` is the one in the built-in index. */
  readonly assumed?: true;
  /** Changes with what its own query file says, if it has one. */
  readonly queryDigest?: string;
}

export interface Summary extends Readonly<Record<Status, number>> {
  readonly tasks: number;
  /** `covered` over all tasks that are not exempt, or null if there are none. */
  readonly percent: number | null;
  /** The tasks that have a `bypass`. */
  readonly bypassing: number;
  /** The covered tasks that have an `unknownArgument`. Left out if there are none. */
  readonly unknownArguments?: number;
  /** The gaps that the config accepts. Left out if there are none. */
  readonly accepted?: number;
}

/** What `cover` would change. */
export interface AfterCover {
  /** To run in the project's folder, with the options of the scan. */
  readonly command: string;
  readonly summary: Summary;
  /** The modules that would get a query, or another one. In a scan by tags, only those of the selected tasks. */
  readonly modules: readonly string[];
}

export interface Coverage {
  readonly format: 'playgraph-coverage';
  readonly version: 1;
  readonly source: SourceInfo & {
    /** The collection that the source is, if it is one. */
    readonly collection: string | null;
  };
  /** Rises with each release that judges an unchanged task otherwise. A file that lacks it is of the first. */
  readonly statusRevision?: number;
  /** The ansible-core release that was modelled. */
  readonly ansibleCore: string;
  /** Only in a scan by tags: those in force, with Ansible's settings, and as `idle` the given ones that change nothing. */
  readonly tags?: {
    readonly run: readonly string[];
    readonly skip: readonly string[];
    readonly idle: readonly string[];
  };
  /** Whether external query files were at hand. Red Hat's lie on the controller. */
  readonly hasExternalQueries?: true;
  readonly summary: Summary;
  /** Left out if `cover` has nothing to write. */
  readonly afterCover?: AfterCover;
  readonly tasks: readonly TaskRow[];
  readonly modules: readonly ModuleRow[];
  readonly playbooks: readonly PlaybookRow[];
  readonly collections: readonly CollectionRow[];
  readonly diagnostics: readonly Diagnostic[];
}
