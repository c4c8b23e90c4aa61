import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withJq, type Jq } from '../../awx/jq/run.js';
import { EMBEDDED_FILE } from '../../awx/query-file.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import type { Collection } from '../../catalog/collection.js';
import { withProject, type Project, type SourceOptions } from '../../project/open.js';
import { ARCHIVE_EXTENSION } from '../../source/archive/kind.js';
import { Prober } from '../probe/prober.js';
import { resourceOf } from './find-resource.js';
import { draftQueries, type Candidate, type Draft, type Skipped } from './write-jq.js';

interface GenerateOptions extends SourceOptions {
  /** Only the modules that have no query. */
  readonly missing?: boolean;
  /** Only these modules, by FQCN or short name. */
  readonly modules?: readonly string[];
  readonly infraType?: string;
}

export interface Generated {
  readonly collection: string;
  readonly version: string | null;
  /** The collection's own query file. Undefined unless the source is its folder. */
  readonly embeddedPath: string | undefined;
  readonly drafts: readonly Draft[];
  readonly skipped: readonly Skipped[];
}

/** `source` may also be the name of a collection that a scan of the working directory would see. */
export async function generate(source: string, options: GenerateOptions): Promise<Generated> {
  const isName = /^\w+\.\w+$/.test(source) && !existsSync(source) && !ARCHIVE_EXTENSION.test(source);
  return withProject(isName ? '.' : source, options, 'collections', (project) => {
    const { rootScope, sourceCollection, loader } = project.catalog;
    const collection = isName ? rootScope.collections.get(source) : sourceCollection;
    if (collection) return withJq((jq) => generateFor(project, collection, options, jq));
    throw new PlaygraphError(
      isName
        ? `${source} is not installed. Give its folder, URL or archive, or its place with --collections-path.`
        : `${loader.workspace.source.info.location} is no collection. Give a folder with a galaxy.yml or MANIFEST.json, its URL or its archive.`,
    );
  });
}

async function generateFor(
  { catalog, externalQueries, samples }: Project,
  collection: Collection,
  options: GenerateOptions,
  jq: Jq,
): Promise<Generated> {
  const { rootScope: scope, loader } = catalog;
  const { source } = loader.workspace;
  const prober = new Prober(catalog, externalQueries, samples, jq);
  const queries = prober.queriesOf(scope.collections);
  const names = collection.pluginNames('modules').filter((name) => {
    const { failure, redirects } = scope.resolve(`${collection.name}.${name}`);
    return !failure && redirects.length === 0;
  });
  const asked = options.modules
    ?.flatMap((each) => each.split(','))
    .map((name) => name.replace(`${collection.name}.`, ''));
  for (const name of asked ?? [])
    if (!names.includes(name))
      throw new PlaygraphError(`${collection.name} has no module ${name}.${didYouMean(name, names)}`);

  // Every module takes part in choosing identities, so that a draft for a few agrees with one for all.
  const analysed = names.map((name): Candidate | Skipped => {
    const fqcn = `${collection.name}.${name}`;
    const { reportedAs, path } = scope.resolve(fqcn);
    if (reportedAs !== fqcn) return { fqcn, reason: `job events name the action plugin ${reportedAs}` };
    if (name.includes('.') || path === null) return { fqcn, reason: 'AWX matches only names of three parts' };
    const resource = resourceOf(name, catalog.docs.of(path, scope.collections));
    return typeof resource === 'string'
      ? { fqcn, reason: resource }
      : { fqcn, resource, existing: options.missing ? queries.find(fqcn)?.program : undefined };
  });
  const isWanted = ({ fqcn }: Draft | Skipped): boolean =>
    (asked?.includes(fqcn.slice(collection.name.length + 1)) ?? true) &&
    !(options.missing && (queries.has(fqcn) || queries.find(scope.resolve(fqcn).reportedAs)));
  const all = [
    ...draftQueries(
      analysed.filter((each) => 'resource' in each),
      options.infraType,
    ),
    ...analysed.filter((each) => 'reason' in each),
  ];

  const results: (Draft | Skipped)[] = [];
  for (const each of all.filter(isWanted).sort((a, b) => compareText(a.fqcn, b.fqcn))) {
    const probe =
      'query' in each ? await prober.probe(each.query, scope.resolve(each.fqcn), scope.collections) : undefined;
    const finding = probe?.findings.find(({ consequence }) => consequence);
    results.push(
      finding ? { fqcn: each.fqcn, reason: `its draft fails on ${finding.inputs[0]?.label ?? 'any result'}` } : each,
    );
  }
  return {
    collection: collection.name,
    version: collection.version,
    embeddedPath:
      source.boundary === undefined && collection === catalog.sourceCollection
        ? join(collection.path, ...EMBEDDED_FILE)
        : undefined,
    drafts: results.filter((each) => 'query' in each),
    skipped: results.filter((each) => 'reason' in each),
  };
}
