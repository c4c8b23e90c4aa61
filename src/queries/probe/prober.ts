import type { Jq } from '../../awx/jq/run.js';
import type { QuerySet } from '../../awx/match-query.js';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Project } from '../../project/open.js';
import { installedQueries } from '../installed-queries.js';
import { Samples } from '../samples.js';
import type { Probe } from './probe.js';

/** Finds the queries of a project and tries them, each on each module once. */
export class Prober {
  readonly samples: Samples;
  readonly #sets = new Map<CollectionSet, QuerySet>();
  readonly #probes = new Map<string, Promise<Probe>>();

  constructor(
    private readonly project: Pick<Project, 'workspace' | 'loader' | 'catalog' | 'externalQueries' | 'samples'>,
    private readonly jq: Jq,
  ) {
    this.samples = new Samples(project.workspace, project.samples);
  }

  queriesOf(collections: CollectionSet): QuerySet {
    const { loader, externalQueries } = this.project;
    return remember(this.#sets, collections, () => installedQueries(loader, collections, externalQueries));
  }

  /** Without a `path` the module's docs are not at hand, and only what holds for any module is found. */
  probe(
    program: string,
    { module, path }: Pick<Resolution, 'module' | 'path'>,
    collections: CollectionSet,
  ): Promise<Probe> {
    return remember(this.#probes, `${module}\0${path}\0${program}`, async () => {
      const docs = path === null ? undefined : this.project.catalog.docs.of(path, collections);
      return (await import('./probe.js')).probe(this.jq, program, docs, module === null ? [] : this.samples.of(module));
    });
  }
}
