import { omit, type JsonObject } from '../../base/json.js';
import { remember, unique } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import type { Collection } from '../../catalog/collection.js';
import type { ModuleDocs } from '../../catalog/modules/docs.js';
import { droppedFrom, droppedOptionsIn } from '../../catalog/modules/dropped-options.js';
import { withoutDocs } from '../../catalog/modules/python-tree.js';
import { ResultOrigins } from '../../catalog/modules/results/origins.js';
import { resolveAction, type Resolution } from '../../catalog/resolve-module.js';
import { asText } from '../../yaml/values.js';
import type { Judge, ModuleName } from '../judge/judge.js';
import { fieldsOf, type Fields } from '../judge/result-shape.js';
import { Descriptions } from './descriptions.js';
import { deviceOf, type Device } from './find-device.js';
import { resourcesIn, resourcesInOptions, type Resource } from './find-resource.js';
import { fieldsOfModule, fieldsOfResults, withKin, withMaps } from './known-result.js';
import { ModuleNames, plainNoun } from './module-names.js';
import { progressField, withoutOperations } from './operations.js';
import { nounOf, VERSION, type Subject } from './subject.js';
import { WRAPPER } from './vocabulary.js';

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
  /** The device that it logs in to, if an option names one. */
  readonly device: Device | undefined;
  readonly origins: ResultOrigins;
  /** Whether its results hold `invocation`. */
  readonly hasArguments: boolean;
  /** The options that its code takes out of `invocation`, or masks there with `no_log`. */
  readonly dropped: ReadonlySet<string>;
  /** Whether a success may have a `msg`, as every failure has. */
  readonly givesMessage: boolean;
  /** Texts in its code that may stand for an id in check mode. */
  readonly placeholders: readonly string[];
  /** The field that gives an operation away, where a removal may return one under this key in place of the resource. */
  progressFieldIn(key: string): string | undefined;
}

const PLACEHOLDER = /(?<=["'])[\w-]*(fake|dummy|placeholder|xxxx)[\w-]*(?=["'])/gi;

/** The docs of so many relatives are read in search of an operation. */
const MOST_RELATIVES = 40;

interface Reading {
  readonly path: string;
  readonly docs: ModuleDocs;
  readonly fields: Fields;
  readonly givesMessage: boolean;
  /** The text of the module with that of its utilities. */
  readonly code: string;
}

/** Reads a collection's modules as they are asked for. */
export class ModuleProfiles {
  readonly names: ModuleNames;
  readonly #descriptions: Descriptions;
  readonly #readings = new Map<string, Reading | undefined>();
  readonly #profiles = new Map<string, ModuleProfile | undefined>();

  constructor(
    private readonly judge: Judge,
    private readonly collection: Collection,
    private readonly collections: CollectionSet,
  ) {
    this.names = ModuleNames.of(collection);
    this.#descriptions = new Descriptions(judge.project.workspace.files, collections);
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

  /** The modules that work on a thing itself. */
  ownersOf(label: string): string[] {
    const isOwner = (fqcn: string): boolean => {
      const subject = this.of(fqcn)?.subject;
      return subject?.type !== undefined && this.names.labelOf(subject) === label;
    };
    return unique([...this.names.ownersOf(label), ...this.names.mainModules.filter(isOwner)]);
  }

  #profile(fqcn: string, { path, docs, fields, givesMessage, code }: Reading): ModuleProfile {
    const { workspace, catalog } = this.judge.project;
    const name = fqcn.slice(this.collection.name.length + 1);
    // With all their summaries, the modules of one noun come to one type.
    const summaries = this.names.namesakesOf(name).flatMap((each) => this.#read(each)?.docs.summary ?? []);
    const subject = this.names.subjectOf(name, summaries.join(', '));
    // Another version of an API gives the same things in another shape.
    const isOfSameApi = (each: string): boolean => VERSION.exec(each)?.[0] === VERSION.exec(fqcn)?.[0];
    const kin = this.names
      .ownersOf(plainNoun(subject))
      .filter(isOfSameApi)
      .flatMap((each) => this.#read(each) ?? []);
    const holdsSerials = (field: string): boolean =>
      /^\w+$/.test(field) &&
      kin.some((each) =>
        new RegExp(`\\b${field}:\\s+description:[^:]*\\bserial`, 'i').test(workspace.files.read(each.path).text ?? ''),
      );
    const resolution = { module: fqcn, reportedAs: fqcn, path };
    const successes = this.judge.realResultsOf(resolution).flatMap((results) => results.successes);
    const dropped = new Set([
      ...droppedOptionsIn(code),
      ...droppedFrom(successes, docs.options ?? {}),
      ...catalog.noLog.byCode(path, this.collections),
    ]);
    const fieldsOfKin = kin.map((each) => each.fields);
    const source = workspace.files.read(path).text ?? '';
    const origins = new ResultOrigins(source);
    const describe = (key: string): string => this.#descriptions.ofReturn(path, key);
    const shapes = [fieldsOfResults(successes), withMaps(withKin(fields, fieldsOfKin), origins)].map((shape) =>
      // The user may say that a job is a node.
      subject.aside ? shape : withoutOperations(shape, describe),
    );

    // It is the module that adds `invocation`, and an action plugin may never run one.
    const runsModule = !this.collection.pluginNames('action').includes(name);
    return {
      fqcn,
      resolution,
      subject,
      options: docs.options ?? {},
      successes,
      resources: shapes.flatMap((shape) => resourcesIn(subject, shape, holdsSerials)),
      inOptions: runsModule ? resourcesInOptions(subject, omit(docs.options ?? {}, ...dropped)) : [],
      device: runsModule ? this.#deviceOf(name, path, docs, subject.onlyReads && givesMessage) : undefined,
      origins,
      hasArguments: runsModule && this.judge.hasInvocation(),
      dropped,
      placeholders: unique(withoutDocs(source).match(PLACEHOLDER) ?? []),
      givesMessage: givesMessage || successes.some((result) => 'msg' in result),
      progressFieldIn: (key) =>
        subject.onlyReads || !WRAPPER.test(nounOf(key)) ? undefined : this.#progressFieldOfRelatives(subject, key),
    };
  }

  #deviceOf(name: string, path: string, docs: ModuleDocs, looksLikeFailure: boolean): Device | undefined {
    const device = deviceOf({
      name,
      summary: docs.summary ?? '',
      options: docs.options ?? {},
      collection: `${this.collection.name} ${asText(this.collection.manifest?.get('description')) ?? ''}`,
      describe: (option) => this.#descriptions.ofOption(path, option),
    });
    if (!device || !looksLikeFailure) return device;
    // A module that only reads and always has a `msg` shows by what it has read that the device answered.
    const [key] =
      Object.entries(docs.returns ?? {}).find(
        ([each, { returned = '' }]) => /^\w+$/.test(each) && each !== 'msg' && /^(on )?success/i.test(returned),
      ) ?? [];
    return key === undefined ? device : { ...device, reached: `(has("msg") | not) or .${key} != null` };
  }

  #progressFieldOfRelatives(subject: Subject, key: string): string | undefined {
    const { docs } = this.judge.project.catalog;
    for (const fqcn of this.names.relativesOf(subject).slice(0, MOST_RELATIVES)) {
      const { path } = this.resolve(fqcn);
      const spec = path === null ? undefined : docs.of(path, this.collections).returns?.[key];
      const field = spec && progressField(fieldsOf({ [key]: spec }).get(key)?.fields ?? new Map());
      // A resource may have a plain `progress` as well.
      if (field && field !== 'progress') return field;
    }
    return undefined;
  }

  #read(fqcn: string): Reading | undefined {
    return remember(this.#readings, fqcn, () => {
      const { catalog } = this.judge.project;
      const { collections } = this;
      const { path, module } = this.resolve(fqcn);
      if (path === null || module !== fqcn) return undefined;
      const docs = catalog.results.mendedDocs(catalog.docs.of(path, collections), path, collections);
      const inferred = catalog.results.of(path, collections);
      const { written, code } = catalog.results.writtenBy(path, collections);
      const isOnlyOfErrors = /^[^,]*\b(error|fail\w*)\W*$/i.test(docs.returns?.msg?.returned ?? '');
      const accounts = [isOnlyOfErrors ? undefined : docs.returns, inferred?.fields, written?.fields];
      const givesMessage = accounts.some((keys) => keys && 'msg' in keys);
      return { path, docs, fields: fieldsOfModule(docs, inferred, written, code), givesMessage, code };
    });
  }
}
