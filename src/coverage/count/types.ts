import type { CheckCause } from '../../awx/controller/check-cause.js';

/** How a job's replay compares with the rows that the controller stored. */
export interface JobCheck {
  readonly check: 'agrees' | 'differs' | 'unchecked';
  /** The likely cause of a difference, or why there was no check. Null if they agree. */
  readonly reason: CheckCause | null;
  /** The same in words. For an agreement it says how far the check went, unless that was all the way. */
  readonly cause: string | null;
  /** Names that were predicted and not stored, as far as they are known. */
  readonly missing?: readonly string[];
  /** Names that were stored and not predicted. Only the files of metrics-utility show them. */
  readonly extra?: readonly string[];
}

/** Numbers of distinct node names. */
export interface NodeFigures {
  /** With the queries that the jobs had. */
  readonly now: number;
  /** Had `cover` been run on each job's project before it. */
  readonly afterCover: number;
}

export interface JobRow extends JobCheck {
  readonly id: number;
  readonly template: string;
  readonly organization: string | null;
  readonly finished: string;
  /** The nodes that it stores. */
  readonly nodes: number;
  readonly afterCover: number;
  /** Why it stores no node, though a module that needs a query gave results in it. */
  readonly storedNothing: string | null;
  /** What could not be had for its replay. With any of these its figures are lower bounds. */
  readonly unread: readonly string[];
}

/** A node that looks like a host of an inventory, which AWX may then count twice. */
export interface AlsoHost {
  readonly name: string;
  readonly host: string;
  readonly by: 'name' | 'address';
  /** Whether it is counted now, and after `cover`. */
  readonly now: boolean;
  readonly afterCover: boolean;
}

/** The nodes that a controller's jobs count in a period. */
export interface NodeCount extends NodeFigures {
  /** The first and the last day, in UTC. */
  readonly period: { readonly since: string; readonly until: string };
  /** Whether some job has something `unread`. */
  readonly isLowerBound: boolean;
  /** A name counts once in each row that has it, so these lists may add up to more than the total. */
  readonly byType: readonly (NodeFigures & { readonly type: string })[];
  readonly byOrganization: readonly (NodeFigures & { readonly organization: string | null })[];
  readonly byTemplate: readonly (NodeFigures & {
    readonly template: string;
    /** Null if the template has been deleted. */
    readonly id: number | null;
    readonly organization: string | null;
    readonly jobs: number;
  })[];
  /** `gain` is the number of a module's nodes that no job counts now. */
  readonly byModule: readonly (NodeFigures & { readonly module: string; readonly gain: number })[];
  readonly byDay: readonly (NodeFigures & { readonly day: string; readonly type: string })[];
  /** The nodes that only modules such as `vm_info` gave, with no change. */
  readonly onlyListed: NodeFigures;
  /** The nodes of which no result said `changed`. */
  readonly neverChanged: NodeFigures;
  /** The nodes that only one job of the period has, such as machines that are made for a test and then removed. */
  readonly inOneJob: NodeFigures;
  readonly alsoHosts: readonly AlsoHost[];
  /** The modules whose results give no node even after `cover`, by the reasons of a replay's losses. */
  readonly uncounted: readonly { readonly module: string; readonly reason: string; readonly jobs: number }[];
  /** With `audit`, the distinct names in its rows for the period's jobs. */
  readonly stored?: number;
  readonly notes: readonly string[];
  readonly jobs: readonly JobRow[];
}
