import type { Jq } from '../../awx/jq/run.js';
import type { QuerySet } from '../../awx/match-query.js';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { alwaysHasInvocation, type Release } from '../../catalog/core-release.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Resolution } from '../../catalog/resolve-module.js';
import type { Project } from '../../project/open.js';
import { installedQueries } from '../installed-queries.js';
import { Samples, type Sample } from '../samples.js';
import { shippedQuery } from '../shipped/shipped-query.js';
import { WITH_ID } from '../write-program.js';
import type { Probe } from './probe.js';

/** Whether the docs alone say that it gives no node, which the code may prove or refute. */
function mayBeSettled({ findings }: Probe): boolean {
  const fatal = findings.filter(({ always }) => always);
  return fatal.length > 0 && fatal.every(({ kind, unproven }) => unproven ?? /null|runtime|no-output/.test(kind));
}

/** Finds the queries of a project and tries them, each on each module once. */
export class Prober {
  readonly samples: Samples;
  readonly #sets = new Map<CollectionSet, QuerySet>();
  #hasInvocation: boolean | undefined;
  readonly #probes = new Map<string, Promise<Probe>>();

  constructor(
    private readonly project: Project,
    private readonly jq: Jq,
    private readonly options: {
      readonly release?: Release;
      /** Whether to read each module's code, and not only where that may settle whether it gives any node. */
      readonly isThorough?: boolean;
    } = {},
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
      const samples = module === null ? [] : this.#samplesOf(module, program, collections);
      const lacksInvocation = program.includes('invocation') && !this.hasInvocation();
      const { probe } = await import('./probe.js');
      const known = { docs, samples, lacksInvocation };
      const byDocs = this.options.isThorough ? undefined : await probe(this.jq, program, known);
      if (byDocs && !mayBeSettled(byDocs)) return byDocs;
      const inferred =
        path === null || samples.length > 0 ? undefined : this.project.catalog.results.of(path, collections);
      return byDocs && !inferred ? byDocs : probe(this.jq, program, { ...known, inferred });
    });
  }

  /** A shipped query follows the module's code where the docs are wrong, so it is tried on its own sample. */
  #samplesOf(module: string, program: string, collections: CollectionSet): Sample[] {
    const given = this.samples.of(module);
    if (given.length > 0 || !program.includes(WITH_ID)) return given;
    const shipped = shippedQuery(module, collections.get(splitFqcn(module)[0])?.version ?? null);
    return shipped?.fits && shipped.isBehind(program) ? [{ label: "playgraph's sample", result: shipped.sample }] : [];
  }

  /** A variable that turns it on is taken to reach every task. */
  hasInvocation(): boolean {
    return (this.#hasInvocation ??= this.#findInvocation());
  }

  #findInvocation(): boolean {
    const { catalog, loader, variables } = this.project;
    if (
      alwaysHasInvocation(this.options.release ?? catalog.core.release) ||
      catalog.rootScope.settings.injectsInvocation
    )
      return true;
    const name = 'ansible_inject_invocation';
    const turnsOn = new RegExp(`${name} *[:=] *["']?(true|yes|on|1)`, 'i');
    const paths = [...variables.content.files.keys(), ...variables.content.inventories];
    return variables.extra.some((each) => each.name === name) || paths.some((path) => turnsOn.test(loader.text(path)));
  }
}
