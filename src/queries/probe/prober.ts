import type { Jq } from '../../awx/jq/run.js';
import { QuerySet } from '../../awx/match-query.js';
import { remember } from '../../base/maps.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import { Samples } from '../samples.js';
import type { Probe } from './probe.js';

/** Finds the queries of a project and tries them, each on each module once. */
export class Prober {
  readonly samples: Samples;
  readonly #sets = new Map<CollectionSet, QuerySet>();
  readonly #probes = new Map<string, Promise<Probe>>();

  constructor(
    private readonly catalog: Catalog,
    private readonly externalFolders: readonly string[],
    samplesFolder: string | undefined,
    private readonly jq: Jq,
  ) {
    this.samples = new Samples(catalog.loader.workspace, samplesFolder);
  }

  queriesOf(collections: CollectionSet): QuerySet {
    return remember(
      this.#sets,
      collections,
      () => new QuerySet(this.catalog.loader, collections, this.externalFolders),
    );
  }

  /** Without a `path` the module's docs are not at hand, and only what holds for any module is found. */
  probe(
    program: string,
    { module, path }: Pick<Resolution, 'module' | 'path'>,
    collections: CollectionSet,
  ): Promise<Probe> {
    return remember(this.#probes, `${module}\0${path}\0${program}`, async () => {
      const docs = path === null ? undefined : this.catalog.docs.of(path, collections);
      return (await import('./probe.js')).probe(this.jq, program, docs, module === null ? [] : this.samples.of(module));
    });
  }
}
