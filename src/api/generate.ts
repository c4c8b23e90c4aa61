import { existsSync } from 'node:fs';
import { withJq } from '../awx/jq/run.js';
import { QuerySet } from '../awx/match-query.js';
import type { Diagnostic } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import type { Collection } from '../catalog/collection.js';
import { Expectations, needsNone } from '../coverage/need.js';
import { withProject, type Project } from '../project/open.js';
import { draftCollection } from '../queries/draft/draft-collection.js';
import { queryFileText } from '../queries/draft/query-file-text.js';
import { openTarget, writeTarget } from '../queries/draft/target-file.js';
import { Prober } from '../queries/probe/prober.js';
import { readRealResults, type RealResults } from '../queries/real-results.js';
import { ARCHIVE_EXTENSION } from '../source/archive/kind.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface GenerateOptions extends Omit<SourceOptions, 'from' | 'extraVars' | 'inventories' | 'rolesPaths'> {
  /** Only the modules that have no query. That is always so for a file that AWX reads. */
  readonly missing?: boolean;
  /** Only these modules, by FQCN or short name. */
  readonly modules?: readonly string[];
  /** Real results to draft from and to prove on: anything that `replay` reads. */
  readonly events?: readonly string[];
  readonly infraType?: string;
  /** Add the drafts to the collection's own query file. */
  readonly write?: boolean;
  /** Add them to `<namespace>.<name>.<version>.yml` in the folder `output`. */
  readonly external?: boolean;
  /** Add them to this file. */
  readonly output?: string;
}

export interface GenerateResult {
  readonly collection: string;
  readonly drafts: readonly { readonly fqcn: string; readonly query: string; readonly note?: string }[];
  readonly skipped: readonly { readonly fqcn: string; readonly reason: string }[];
  /** The drafts as a query file. */
  readonly text: string;
  /** The file that was written, if one was. */
  readonly file: string | null;
}

/**
 * Drafts a collection's queries from its modules' code, docs and real results. A query that applied before it wrote a file applies after.
 *
 * @param source A collection's folder, URL or archive, or the name of one that a scan of the working directory sees.
 */
export async function generate(source = '.', options: GenerateOptions = {}): Promise<GenerateResult> {
  const settings = settingsOf('generate', options);
  const { write = false, external = false, output, modules, infraType } = options;
  if (write && (external || output !== undefined))
    throw new PlaygraphError('--write names its own file. Leave out -o and --external.');
  const isName = /^\w+\.\w+$/.test(source) && !existsSync(source) && !ARCHIVE_EXTENSION.test(source);
  return withProject(isName ? '.' : source, settings, 'collections', async (project) => {
    const collection = collectionOf(project, isName ? source : undefined);
    const target = openTarget(project, collection, { write, external, output });
    const missing = (options.missing ?? false) || (target?.isReadByAwx ?? false);
    const { rootScope: scope } = project.catalog;
    const [expectations, none] = [new Expectations(project), new QuerySet([], new Map())];
    const whyNeedless = (fqcn: string): string | undefined => {
      const { need } = expectations.of(scope.resolve(fqcn), scope.collections, none);
      return need && needsNone(need) ? `it needs none (${need.kind})` : undefined;
    };
    const results = await resultsOf(options.events ?? [], collection, settings);
    const isVouchedFor = (fqcn: string): boolean => expectations.isRuled(scope.resolve(fqcn));
    const request = { missing, modules, infraType, present: target?.queries, whyNeedless, isVouchedFor, results };
    const { drafts, skipped } = await withJq((jq) =>
      draftCollection({ project, jq, prober: new Prober(project, jq, { isThorough: true }) }, collection, request),
    );
    // A file with no query of its own would only hide others.
    const isWritten = target !== undefined && (drafts.length > 0 || !target.isReadByAwx);
    if (isWritten) await writeTarget(target, drafts, skipped, settings.warn);
    return {
      collection: collection.name,
      drafts,
      skipped,
      text: queryFileText(drafts, skipped),
      file: isWritten ? target.path : null,
    };
  });
}

/** Events were given as evidence, so the user hears of any that could not serve as such. */
async function resultsOf(
  inputs: readonly string[],
  { name }: Collection,
  { limits, warn }: ReturnType<typeof settingsOf>,
): Promise<RealResults> {
  const diagnostics: Diagnostic[] = [];
  const results = await readRealResults(inputs, limits.depth, diagnostics);
  for (const { file, line, message } of diagnostics) warn(`${file}${line === null ? '' : `:${line}`}: ${message}`);
  if (inputs.length > 0 && ![...results.keys()].some((action) => action.startsWith(`${name}.`)))
    warn(`The events hold no result of a module of ${name}.`);
  return results;
}

function collectionOf({ workspace, catalog }: Project, name: string | undefined): Collection {
  const collection = name === undefined ? catalog.sourceCollection : catalog.rootScope.collections.get(name);
  if (collection) return collection;
  throw new PlaygraphError(
    name === undefined
      ? `${workspace.source.info.location} is no collection. Give a folder with a galaxy.yml or MANIFEST.json, its URL or its archive.`
      : `${name} is not installed. Give its folder, URL or archive, or its place with --collections-path.`,
  );
}
