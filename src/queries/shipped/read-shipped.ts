// The queries and decisions that playgraph ships, one file a collection. docs/data.md has the format.
import { existsSync } from 'node:fs';
import type { JsonObject } from '../../base/json.js';
import { remember } from '../../base/maps.js';
import { packagePath, packageText } from '../../base/package.js';
import { matches, patternOfGlob } from '../../base/wildcards.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { ADDRESS, DEVICE_IDENTITY, findDevice, invocationNaming } from './device-query.js';
import type { ShippedDevice, ShippedEntry, ShippedFile } from './format.js';

/** The build turns each file into JSON, which is quicker to read. */
const FOLDER = 'dist/queries/shipped';

const files = new Map<string, ShippedFile>();

export function shippedFile(collection: string): ShippedFile {
  return remember(files, collection, () => {
    const path = `${FOLDER}/${collection}.json`;
    if (!/^\w+\.\w+$/.test(collection) || !existsSync(packagePath(path))) return {};
    const own = JSON.parse(packageText(path)) as ShippedFile;
    const original = own['same-as'];
    if (original === undefined) return withDeviceQueries(withBase(own));
    // Only the original was run.
    const file = shippedFile(original);
    return { ...file, extends: file.extends ?? original, ran: [], ...own };
  });
}

function withBase(own: ShippedFile): ShippedFile {
  const base = shippedFile(own.extends ?? '');
  return {
    'published-types': base['published-types'],
    installation: base.installation,
    documents: base.documents,
    ...own,
    facts: { ...base.facts, ...own.facts },
    defs: { ...base.defs, ...own.defs },
    kinds: { ...base.kinds, ...own.kinds },
  };
}

/** Every collection names a device by its bare address, so two that reach one device agree. */
function withDeviceQueries(file: ShippedFile): ShippedFile {
  const counted = file.devices?.filter(({ type }) => type) ?? [];
  if (counted.length === 0) return file;
  const entryOf = (device: ShippedDevice): ShippedEntry => {
    const {
      modules,
      versions,
      type,
      sample = { changed: true },
      blank = { changed: false, msg: 'Timed out.' },
    } = device;
    const named = (result: JsonObject): JsonObject => invocationNaming(device, 'device1.example.org', result);
    const find = { device: findDevice(device) };
    return {
      modules,
      versions,
      type,
      find,
      lists: false,
      sample: named(sample),
      blank: named(blank),
    };
  };
  return {
    ...file,
    defs: { address: ADDRESS, ...file.defs },
    kinds: { ...file.kinds, device: { identity: DEVICE_IDENTITY } },
    queries: [...(file.queries ?? []), ...counted.map(entryOf)],
  };
}

let bases: Readonly<Record<string, string>> | undefined;

/** A collection, and those that share its kinds. */
export function collectionsExtending(base: string): string[] {
  bases ??= JSON.parse(packageText(`${FOLDER}/bases.json`)) as Record<string, string>;
  const reaches = (collection: string): boolean => {
    const next = bases?.[collection];
    return next !== undefined && (next === base || reaches(next));
  };
  return [base, ...Object.keys(bases).filter(reaches)];
}

export const fitsGlob = (glob: string, module: string): boolean => matches(patternOfGlob(glob), module);

const keys = new Map<string, string>();

/** The entries of a list that decide a module. Across all lists, its name goes first, and then the longest pattern. */
export function entriesFor<Entry extends { readonly modules: readonly string[] }>(
  fqcn: string,
  list: (file: ShippedFile) => readonly Entry[] | undefined,
): Entry[] {
  const [collection, name] = splitFqcn(fqcn);
  const file = shippedFile(collection);
  const key = remember(keys, fqcn, () => {
    const all = [file.queries, file.unnamed, file['no-node']].flatMap((each = []) =>
      each.flatMap(({ modules }) => modules),
    );
    const patterns = all.includes(name) ? [] : all.filter((each) => each.includes('*') && fitsGlob(each, name));
    return patterns.sort((a, b) => b.length - a.length)[0] ?? name;
  });
  return list(file)?.filter(({ modules }) => modules.includes(key)) ?? [];
}

/** Why a module touches no node, if that was decided. */
export const shippedNoNode = (fqcn: string): string | undefined =>
  entriesFor(fqcn, (file) => file['no-node'])[0]?.because;

/** Why no query can count a module that does work on a node, if that was decided. */
export const shippedUnnamed = (fqcn: string): string | undefined =>
  entriesFor(fqcn, (file) => file.unnamed)[0]?.because;

/** Whether a module has a query, or works on a node that it does not name. */
export const isShippedAsResource = (fqcn: string): boolean =>
  entriesFor(fqcn, ({ queries }) => queries).length > 0 || shippedUnnamed(fqcn) !== undefined;

/** The options that name the device on which a module works. */
export function shippedDevice(fqcn: string): ShippedDevice | undefined {
  const [collection, name] = splitFqcn(fqcn);
  return (
    entriesFor(fqcn, (file) => file.devices)[0] ??
    shippedFile(collection).devices?.find(({ type, modules }) => !type && modules.some((glob) => fitsGlob(glob, name)))
  );
}
