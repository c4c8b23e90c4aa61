import { remember } from '../../base/maps.js';
import { alwaysHasInvocation } from '../../catalog/core-release.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { resolveAction, type Resolution } from '../../catalog/resolve-module.js';
import { isLoopSummary } from '../module-results.js';
import type { Fields } from '../probe/result-shape.js';
import type { RealResult } from '../real-results.js';
import type { DraftOrder, DraftTools } from './draft-modules.js';
import { resourcesIn, resourcesInOptions, type Resource } from './find-resource.js';
import { fieldsOfModule, fieldsOfResults, withKin } from './known-result.js';
import { sharedPrefix, squashed, subjectOf, type Subject, type Thing } from './subject.js';

/** All that is known of one module. */
export interface Study {
  readonly fqcn: string;
  readonly resolution: Pick<Resolution, 'module' | 'path'>;
  readonly subject: Subject;
  readonly options: NonNullable<ModuleDocs['options']>;
  readonly real: readonly RealResult[];
  /** What its result may be counted as, the best first. */
  readonly resources: readonly Resource[];
  /** The same by its options, which only some releases put in a result. */
  readonly inOptions: readonly Resource[];
  /** Whether its results hold `invocation`. */
  readonly hasArguments: boolean;
  /** Whether a success may have a `msg`, as every failure has. */
  readonly givesMessage: boolean;
}

interface Reading {
  readonly path: string;
  readonly docs: ModuleDocs;
  readonly fields: Fields;
  readonly givesMessage: boolean;
}

/** The modules of one collection. Names alone say which are kin, so only those that matter are ever read. */
export class ModuleStudies {
  readonly #byName: ReadonlyMap<string, Subject>;
  readonly #prefix: string;
  readonly #readings = new Map<string, Reading | undefined>();
  readonly #studies = new Map<string, Study | undefined>();

  constructor(
    private readonly tools: DraftTools,
    private readonly order: DraftOrder,
  ) {
    const names = order.collection.pluginNames('modules').toSorted();
    this.#prefix = sharedPrefix(names);
    this.#byName = new Map(names.map((name) => [name, subjectOf(this.#bare(name))]));
  }

  /** The one word that all modules of this collection have for a thing. */
  labelOf({ noun, type }: Thing): string {
    const plain = plainNoun({ noun, type });
    const subjects = [...this.#byName.values()];
    const same = subjects.find((each) => squashed(plainNoun(each)) === squashed(plain));
    if (same) return plainNoun(same);
    const [only, other] = new Set(subjects.filter((each) => type && each.type === type && !each.whole).map(plainNoun));
    return only !== undefined && other === undefined ? only : plain;
  }

  /** The modules that are named for a thing. */
  ownersOf(label: string): string[] {
    return this.#named((subject) => squashed(plainNoun(subject)) === squashed(label));
  }

  /** The modules that are named for a part or a setting of it. */
  partsOf(label: string): string[] {
    return this.#named(({ noun, whole }) => noun.startsWith(`${label}_`) || (!!whole && plainNoun(whole) === label));
  }

  resolve(fqcn: string): Resolution {
    const { core } = this.tools.project.catalog;
    return resolveAction({ core, collections: this.order.collections, localPlugin: () => undefined }, fqcn, []);
  }

  /** Undefined for a module that has no file of its own. */
  of(fqcn: string): Study | undefined {
    return remember(this.#studies, fqcn, () => {
      const reading = this.#read(fqcn);
      return reading && this.#study(fqcn, reading);
    });
  }

  #study(fqcn: string, { path, docs, fields, givesMessage }: Reading): Study {
    const { catalog, workspace } = this.tools.project;
    const name = fqcn.slice(this.order.collection.name.length + 1);
    const subject = subjectOf(this.#bare(name), docs.summary ?? '');
    const kin = this.ownersOf(plainNoun(subject)).flatMap((each) => this.#read(each) ?? []);
    const holdsSerials = (field: string): boolean =>
      /^\w+$/.test(field) &&
      kin.some((each) =>
        new RegExp(`\\b${field}:\\s+description:[^:]*\\bserial`, 'i').test(workspace.files.read(each.path).text ?? ''),
      );
    const real = [...(this.order.results.get(fqcn) ?? []), ...this.#samples(fqcn)];
    const successes = real.filter(({ isSuccess }) => isSuccess).map(({ result }) => result);
    const shapes = [
      fieldsOfResults(successes),
      withKin(
        fields,
        kin.map((each) => each.fields),
      ),
    ];
    const releaseHasThem = alwaysHasInvocation(catalog.core.release) || catalog.rootScope.settings.injectsInvocation;
    // It is the module that adds `invocation`, and an action plugin may never run one.
    const runsModule = !this.order.collection.pluginNames('action').includes(name);
    return {
      fqcn,
      resolution: { module: fqcn, path },
      subject,
      options: docs.options ?? {},
      real,
      resources: shapes.flatMap((shape) => resourcesIn(subject, shape, holdsSerials)),
      inOptions: runsModule ? resourcesInOptions(subject, docs.options) : [],
      hasArguments: runsModule && Boolean(releaseHasThem),
      givesMessage: givesMessage || successes.some((result) => 'msg' in result),
    };
  }

  #read(fqcn: string): Reading | undefined {
    return remember(this.#readings, fqcn, () => {
      const { catalog } = this.tools.project;
      const { collections } = this.order;
      const { path, module } = this.resolve(fqcn);
      if (path === null || module !== fqcn) return undefined;
      const docs = catalog.docs.of(path, collections);
      const learnt = catalog.results.of(path, collections);
      const { written, code } = catalog.results.writtenBy(path, collections);
      const givesMessage = [docs.returns, learnt?.fields, written?.fields].some((keys) => keys && 'msg' in keys);
      return { path, docs, fields: fieldsOfModule(docs, learnt, written, code), givesMessage };
    });
  }

  #samples(fqcn: string): RealResult[] {
    return this.tools.prober.samples.of(fqcn).map(({ result }) => ({
      result,
      isSuccess: result.failed !== true && result.skipped !== true && !isLoopSummary(result),
    }));
  }

  #named(fits: (subject: Subject) => boolean): string[] {
    return [...this.#byName].filter(([, each]) => fits(each)).map(([name]) => `${this.order.collection.name}.${name}`);
  }

  #bare(name: string): string {
    const rest = name.slice(this.#prefix.length);
    return name.startsWith(this.#prefix) && !/^(info|facts)$/.test(rest) ? rest : name;
  }
}

/** One collection may have several words for a virtual machine. */
function plainNoun({ noun, type }: Thing): string {
  return type === 'virtual_machine' && /^(guest|instance|server|virtual_?machine)$/.test(noun) ? 'vm' : noun;
}
