import type { JsonObject } from '../../base/json.js';
import { remember, unique } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Collection } from '../../catalog/collection.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { withoutDocs } from '../../catalog/modules/python-tree.js';
import { resolveAction, type Resolution } from '../../catalog/resolve-module.js';
import type { Judge, ModuleName } from '../judge/judge.js';
import type { Fields } from '../judge/result-shape.js';
import { resourcesIn, resourcesInOptions, type Resource } from './find-resource.js';
import { fieldsOfModule, fieldsOfResults, withKin } from './known-result.js';
import { ModuleNames, plainNoun } from './module-names.js';
import type { Subject } from './subject.js';

/** All that is known of one module. */
export interface ModuleProfile {
  readonly fqcn: string;
  readonly resolution: ModuleName;
  readonly subject: Subject;
  readonly options: NonNullable<ModuleDocs['options']>;
  /** Its first real results that are no failure. */
  readonly successes: readonly JsonObject[];
  /** What its result may be counted as, the best first. */
  readonly resources: readonly Resource[];
  /** The same by its options, which only some releases put in a result. */
  readonly inOptions: readonly Resource[];
  /** Whether its results hold `invocation`. */
  readonly hasArguments: boolean;
  /** Whether a success may have a `msg`, as every failure has. */
  readonly givesMessage: boolean;
  /** Texts in its code that may stand for an id in check mode. */
  readonly placeholders: readonly string[];
}

const PLACEHOLDER = /(?<=["'])[\w-]*(fake|dummy|placeholder|xxxx)[\w-]*(?=["'])/gi;

interface Reading {
  readonly path: string;
  readonly docs: ModuleDocs;
  readonly fields: Fields;
  readonly givesMessage: boolean;
}

/** Reads a collection's modules as they are asked for. */
export class ModuleProfiles {
  readonly names: ModuleNames;
  readonly #readings = new Map<string, Reading | undefined>();
  readonly #profiles = new Map<string, ModuleProfile | undefined>();

  constructor(
    private readonly judge: Judge,
    private readonly collection: Collection,
    private readonly collections: CollectionSet,
  ) {
    this.names = ModuleNames.of(collection);
  }

  resolve(fqcn: string): Resolution {
    const { core } = this.judge.project.catalog;
    return resolveAction({ core, collections: this.collections, localPlugin: () => undefined }, fqcn, []);
  }

  /** Undefined for a module that has no file of its own. */
  of(fqcn: string): ModuleProfile | undefined {
    return remember(this.#profiles, fqcn, () => {
      const reading = this.#read(fqcn);
      return reading && this.#profile(fqcn, reading);
    });
  }

  #profile(fqcn: string, { path, docs, fields, givesMessage }: Reading): ModuleProfile {
    const { workspace } = this.judge.project;
    const name = fqcn.slice(this.collection.name.length + 1);
    // With all their summaries, the modules of one noun come to one type.
    const summaries = this.names.namesakesOf(name).flatMap((each) => this.#read(each)?.docs.summary ?? []);
    const subject = this.names.subjectOf(name, summaries.join(', '));
    const kin = this.names.ownersOf(plainNoun(subject)).flatMap((each) => this.#read(each) ?? []);
    const holdsSerials = (field: string): boolean =>
      /^\w+$/.test(field) &&
      kin.some((each) =>
        new RegExp(`\\b${field}:\\s+description:[^:]*\\bserial`, 'i').test(workspace.files.read(each.path).text ?? ''),
      );
    const resolution = { module: fqcn, reportedAs: fqcn, path };
    const successes = this.judge.realResultsOf(resolution).flatMap((results) => results.successes);
    const fieldsOfKin = kin.map((each) => each.fields);
    const shapes = [fieldsOfResults(successes), withKin(fields, fieldsOfKin)];

    // It is the module that adds `invocation`, and an action plugin may never run one.
    const runsModule = !this.collection.pluginNames('action').includes(name);
    return {
      fqcn,
      resolution,
      subject,
      options: docs.options ?? {},
      successes,
      resources: shapes.flatMap((shape) => resourcesIn(subject, shape, holdsSerials)),
      inOptions: runsModule ? resourcesInOptions(subject, docs.options) : [],
      hasArguments: runsModule && this.judge.hasInvocation(),
      placeholders: unique(withoutDocs(workspace.files.read(path).text ?? '').match(PLACEHOLDER) ?? []),
      givesMessage: givesMessage || successes.some((result) => 'msg' in result),
    };
  }

  #read(fqcn: string): Reading | undefined {
    return remember(this.#readings, fqcn, () => {
      const { catalog } = this.judge.project;
      const { collections } = this;
      const { path, module } = this.resolve(fqcn);
      if (path === null || module !== fqcn) return undefined;
      const docs = catalog.docs.of(path, collections);
      const inferred = catalog.results.of(path, collections);
      const { written, code } = catalog.results.writtenBy(path, collections);
      const givesMessage = [docs.returns, inferred?.fields, written?.fields].some((keys) => keys && 'msg' in keys);
      return { path, docs, fields: fieldsOfModule(docs, inferred, written, code), givesMessage };
    });
  }
}
