import { QuerySet } from '../../awx/match-query.js';
import type { QueryFile } from '../../awx/query-file.js';
import type { Collection } from '../../catalog/collection.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Drafter } from '../draft/drafter.js';
import type { Judge } from '../judge/judge.js';
import type { WrittenQuery } from '../written/entries.js';
import type { Choice } from './choice.js';
import { ExistingQueries } from './existing-queries.js';

/** All that a choice is made with, for the modules of one set of collections. */
export interface ChoiceContext {
  readonly judge: Judge;
  readonly existing: ExistingQueries;
  /**
   * `cover` writes to a collection of its own, and commits nobody to a guess. `generate` writes to the query file of the
   * modules' collection, for a maintainer to review.
   */
  readonly destination: 'written-collection' | 'collection-file';
  /** What the written collection holds now. */
  readonly earlier: ReadonlyMap<string, WrittenQuery>;
  /** Whether the user named the modules, and so wants a query for each, whatever it seems to work on. */
  readonly isAsked?: boolean;
  /** Whether nothing will be written, so that only the outcome of a choice matters, and not its text. */
  readonly isForecast?: boolean;
  readonly rename?: boolean;
  readonly prune?: boolean;
  /** The modules with a task whose device is the inventory host. Each is true if it has other tasks too. */
  readonly onHosts?: ReadonlyMap<string, boolean>;
  readonly drafters: Map<Collection, Promise<Drafter>>;
}

/** The context in which `generate` chooses, beside the queries of these files. */
export function collectionFileContext(judge: Judge, files: readonly QueryFile[], isAsked = false): ChoiceContext {
  const { collections } = judge.project.catalog.rootScope;
  const [queries, earlier] = [new QuerySet(files, new Map()), new Map<string, WrittenQuery>()];
  const existing = new ExistingQueries(judge, {
    collections,
    queries,
    written: earlier,
    rename: false,
    canOverride: false,
  });
  return { judge, existing, destination: 'collection-file', earlier, isAsked, drafters: new Map() };
}

/** A choice with the module that it is for, and all that it was made with. */
export interface ModuleChoice extends Choice {
  readonly resolution: Resolution;
  readonly context: ChoiceContext;
}

/** What a module needs, and whether the user has said that it works on a node. */
export function needOf({ judge: { expectations }, existing, isAsked = false }: ChoiceContext, module: Resolution) {
  const { need, isExempt } = expectations.of(module, existing.collections, existing.queries);
  const isVouchedFor = isAsked || (need?.kind === 'resource' && expectations.isRuled(module));
  return { need, isExempt: isExempt && !isAsked, isVouchedFor };
}
