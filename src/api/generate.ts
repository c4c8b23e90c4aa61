import { Jq } from '../awx/jq/run.js';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { compareText } from '../base/order.js';
import type { Collection } from '../catalog/collection.js';
import { isRunAsItIs } from '../catalog/listed-manifest.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { holdsOn } from '../catalog/routing-fault.js';
import { collectionNamed, isCollectionName } from '../project/open-by-name.js';
import { openProject, type Project } from '../project/open.js';
import { chooseAll } from '../queries/choose/choose-all.js';
import { collectionFileContext, needOf, type ModuleChoice } from '../queries/choose/context.js';
import { queryFileText } from '../queries/draft/query-file-text.js';
import { openTarget, writeTarget } from '../queries/draft/target-file.js';
import { Judge } from '../queries/judge/judge.js';
import { realFaultInWords, skipInWords } from '../report/sentences/choices.js';
import { noteInWords } from '../report/sentences/drafts.js';
import { brokenCollectionInWords, frozenQueriesInWords, versionGapInWords } from '../report/sentences/jobs.js';
import { readGivenEvents } from './given-events.js';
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
    throw new PlaygraphError("--write always writes to the collection's own query file. Leave out -o and --external.");
  const isName = isCollectionName(source);
  using project = await openProject(isName ? '.' : source, settings, 'collections');
  const collection = isName ? collectionNamed(source, project) : ownCollectionOf(project);
  const { routingFault } = collection;
  if (routingFault && holdsOn(routingFault, project.catalog.core.release)) {
    const why = brokenCollectionInWords(routingFault, (path) => project.workspace.label(path));
    throw new PlaygraphError(`${why} Fix that file first.`);
  }
  const target = openTarget(project, collection, { write, external, output });
  const gap = external && versionGapInWords(collection);
  if (gap) throw new PlaygraphError(`${gap} Until then AWX uses no external query file for it.`);
  const events = await readGivenEvents(options.events ?? [], settings);
  if (options.events?.length && ![...events.keys()].some((action) => action.startsWith(`${collection.name}.`)))
    settings.warn(`The events hold no result of a module of ${collection.name}.`);

  await using jq = new Jq();
  const judge = new Judge(project, jq, { events });
  const { rootScope } = project.catalog;
  const seesInstalled = options.missing || target?.isReadByAwx;
  const files = [
    ...(seesInstalled ? judge.queriesOf(rootScope.collections).files.values() : []),
    ...(target ? [target.file] : []),
  ];
  const context = collectionFileContext(judge, files, modules !== undefined);
  const { queries: present } = context.existing;
  const lacking = askedFor(rootScope.modulesOf(collection), modules, collection).filter(
    ({ module, reportedAs }) => !present.has(module ?? '') && !present.find(reportedAs),
  );
  const { choices, queries, remaining } = await chooseAll(lacking.map((resolution) => ({ context, resolution })));
  for (const each of remaining) settings.warn(realFaultInWords(each));

  const drafts = [...queries]
    .filter(([, { program }]) => program)
    .sort(([a], [b]) => compareText(a, b))
    .map(([fqcn, { program }]) => ({
      fqcn,
      query: infraType ? `${program}\n| .facts.infra_type = ${JSON.stringify(infraType)}` : program,
      note: choices.get(fqcn)?.notes?.map(noteInWords).join(' ') || undefined,
    }));
  const skipped = [...choices].flatMap(([fqcn, choice]) =>
    choice.query?.program ? [] : { fqcn, reason: whySkipped(choice) },
  );
  // A file with no query of its own would only hide others.
  const isWritten = target !== undefined && (drafts.length > 0 || !target.isReadByAwx);
  if (isWritten) await writeTarget(target, drafts, skipped, settings.warn);
  const lacksVersion = isRunAsItIs(collection.path) || collection.listed.gap?.code === 'keys-missing';
  const frozen = isWritten && target.isReadByAwx && lacksVersion && frozenQueriesInWords(collection);
  if (frozen) settings.warn(frozen);
  const text = queryFileText(drafts, skipped);
  return { collection: collection.name, drafts, skipped, text, file: isWritten ? target.path : null };
}

function whySkipped({ left, context, resolution }: ModuleChoice): string {
  return left ? skipInWords(left) : `it needs no query (it is classed as ${needOf(context, resolution).need?.kind})`;
}

function askedFor(
  all: readonly Resolution[],
  modules: readonly string[] | undefined,
  collection: Collection,
): Resolution[] {
  const short = (name: string | null): string => (name ?? '').replace(`${collection.name}.`, '');
  const names = all.map(({ module }) => short(module));
  const asked = modules?.flatMap((each) => each.split(',')).map(short) ?? names;
  for (const name of asked)
    if (!names.includes(name))
      throw new PlaygraphError(`${collection.name} has no module ${name}.${didYouMean(name, names)}`);
  return all
    .filter(({ module }) => asked.includes(short(module)))
    .sort((a, b) => compareText(a.module ?? '', b.module ?? ''));
}

function ownCollectionOf({ workspace, catalog }: Project): Collection {
  if (catalog.sourceCollection) return catalog.sourceCollection;
  throw new PlaygraphError(
    `${workspace.source.info.location} is not a collection. Give a folder with a galaxy.yml or MANIFEST.json, or its URL or archive. To write queries for a project, run playgraph cover.`,
  );
}
