import type { JsonObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { satisfies } from '../../catalog/versions.js';
import { BY_ID, WITH_ID, writeProgram, type Finder, type Naming } from '../write-program.js';
import { collectionsExtending, entriesFor, shippedFile } from './read-shipped.js';

/** `ran`: it gave the right nodes on the module's real results. `read`: it rests on the module's code, docs and tests. */
export type QueryEvidence = 'ran' | 'read';

export interface ShippedQuery {
  /** The kinds of resource that it counts. Collections that share a kind give it one name. */
  readonly kinds: readonly string[];
  /** Whether it was written for this version of the collection. */
  readonly fits: boolean;
  /** The range of versions that it was written for. */
  readonly versions: string;
  readonly evidence: QueryEvidence;
  /** A result of the module that holds resources. */
  readonly sample: JsonObject;
  /** One that only seems to, such as that of check mode. */
  readonly blank: JsonObject | undefined;
  /** Whether the platform takes ids that differ only in letter case for the same. */
  readonly ignoresCase: boolean;
  /** Whether each deployment makes what it counts anew, under a new name. */
  readonly isShortLived: boolean;
  /** Its text, with another naming for the kinds that have one here. */
  program(namings?: ReadonlyMap<string, Naming>): string;
  /** Only the part that makes a record of an `{id}`, for its first kind. */
  recordProgram(): string;
  /** Whether a program finds its resources as this one does, however it names them. */
  isBehind(program: string): boolean;
}

export function shippedQuery(fqcn: string, version: string | null): ShippedQuery | undefined {
  const [collection, module] = splitFqcn(fqcn);
  const file = shippedFile(collection);
  const isIn = (range = file.versions ?? '*'): boolean => version !== null && satisfies(version, range) === true;
  const entries = entriesFor(fqcn, ({ queries }) => queries);
  const entry = entries.find(({ versions }) => isIn(versions)) ?? (isIn() ? undefined : entries[0]);
  if (!entry) return undefined;
  const shared = (kind: string): string => `${file.extends ?? collection}/${kind}`;
  const hasRun = file.ran?.some(({ versions, modules }) => modules.includes(module) && isIn(versions));
  const write = (finds: readonly [string, string][], namings?: ReadonlyMap<string, Naming>): string => {
    const finders = finds.map(([kind, find]): Finder => {
      const { type, name = BY_ID.name, identity = BY_ID.identity } = file.kinds?.[kind] ?? {};
      return { find, naming: namings?.get(shared(kind)) ?? { name, identity }, deviceType: entry.type ?? type };
    });
    return withDefinitions(
      writeProgram(finders, { ...file.facts, ...file.kinds?.[finds[0]?.[0] ?? '']?.facts }),
      file.defs ?? {},
    );
  };
  const finds = Object.entries(entry.find);
  return {
    kinds: finds.map(([kind]) => shared(kind)),
    fits: isIn(entry.versions),
    versions: entry.versions ?? file.versions ?? '*',
    evidence: hasRun ? 'ran' : 'read',
    sample: entry.sample,
    blank: entry.blank,
    isShortLived: finds.some(([kind]) => file.kinds?.[kind]?.['short-lived']),
    ignoresCase: file['ignores-case'] === true,
    program: (namings) => write(finds, namings),
    recordProgram: () => write([[finds[0]?.[0] ?? '', '.']]),
    isBehind: (program) => finds.every(([, find]) => program.includes(`${find.trim()}\n${WITH_ID}`)),
  };
}

/** The modules, of any shipped collection, whose queries count this kind and no other. */
export function shippedModulesOf(kind: string): string[] {
  const [base = '', name] = kind.split('/');
  return unique(
    collectionsExtending(base).flatMap((collection) =>
      (shippedFile(collection).queries ?? [])
        .filter(({ find }) => Object.keys(find).join() === name)
        .flatMap(({ modules }) => modules.map((module) => `${collection}.${module}`)),
    ),
  );
}

/** Puts the functions that a program calls before it. A definition may call the earlier ones. */
function withDefinitions(program: string, definitions: Readonly<Record<string, string>>): string {
  return Object.entries(definitions).reduceRight(
    (text, [name, definition]) =>
      new RegExp(`(?<![\\w.$"])${name}(?![\\w:"])`).test(text) ? `${definition.trim()}\n${text}` : text,
    program,
  );
}
