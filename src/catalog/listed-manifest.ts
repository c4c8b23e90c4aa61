// What `ansible-galaxy collection list` makes of a collection's folder: `Candidate.from_dir_path_as_unknown`.
import { basename, dirname, join } from 'node:path';
import { isObject, type Json } from '../base/json.js';
import type { ContentLoader } from '../content/loader.js';
import { loadFaultOf, type LoadFault } from '../yaml/plain-pyyaml.js';
import { asMapping, asText, type Mapping } from '../yaml/values.js';
import type { Release } from './core-release.js';

/** Why Ansible lists a collection's version as `*`, or as something that is no text. */
export type VersionGap =
  | { readonly code: 'no-manifest' | 'unusable' | 'no-version' | 'number' }
  | { readonly code: 'keys-missing'; readonly keys: readonly string[] };

export type ManifestFault =
  | LoadFault
  | { readonly code: 'no-json' | 'date-version'; readonly line: number }
  | { readonly code: 'field-missing'; readonly line: number; readonly field: string };

export interface ListedManifest {
  /** The file that Ansible reads, or else the folder. */
  readonly path: string;
  /** The name that the file gives, and its line, unless Ansible passes the file over. */
  readonly named?: { readonly name: string; readonly line: number };
  readonly version: string | null;
  readonly gap?: VersionGap;
  /** Why listing raises, on the releases before `before` or on all. */
  readonly fault?: ManifestFault & { readonly before?: Release };
}

const REQUIRED_KEYS = ['namespace', 'name', 'version', 'readme', 'authors'];
const UNUSABLE = { version: null, gap: { code: 'unusable' } } as const;

/** A checkout is built before a job has it, and often gets its version then. One in `ansible_collections` is run as it is. */
export const isRunAsItIs = (folder: string): boolean => basename(dirname(dirname(folder))) === 'ansible_collections';

export function listedManifestOf(loader: ContentLoader, folder: string): ListedManifest {
  const { files } = loader.workspace;
  const [built, checkout] = [join(folder, 'MANIFEST.json'), join(folder, 'galaxy.yml')];
  const ofBuilt = files.isFile(built) ? readBuilt(loader, built, files.isFile(checkout)) : undefined;
  if (ofBuilt) return ofBuilt;
  return files.isFile(checkout)
    ? readCheckout(loader, checkout)
    : { path: folder, version: null, gap: { code: 'no-manifest' } };
}

/** Undefined if Ansible goes on to the galaxy.yml. */
function readBuilt({ workspace }: ContentLoader, path: string, hasGalaxy: boolean): ListedManifest | undefined {
  const { text, problems, oddity } = workspace.files.read(path);
  if (text === undefined && problems[0]?.code !== 'file-binary') return { path, ...UNUSABLE };
  const broken = (fault: ListedManifest['fault']): ListedManifest => ({ path, ...UNUSABLE, fault });
  const lacks = (field: string, before?: Release): ListedManifest =>
    broken({ code: 'field-missing', line: 1, field, before });
  const manifest = oddity === 'a byte-order mark' ? undefined : jsonIn(text ?? '');
  if (manifest === undefined) return broken({ code: 'no-json', line: 1 });
  if (!isObject(manifest)) return lacks('collection_info', 22);
  const { collection_info: info } = manifest;
  if (info === undefined && hasGalaxy) return undefined;
  if (!isObject(info)) return lacks('collection_info');
  const { namespace, name, version } = info;
  if (!version) return lacks('version');
  if (namespace === undefined || name === undefined) return lacks(name === undefined ? 'name' : 'namespace');
  if (typeof namespace !== 'string' || typeof name !== 'string') return { path, ...UNUSABLE };
  const line = (text ?? '').split('\n').findIndex((each) => each.includes('"name"')) + 1;
  return { path, named: { name: `${namespace}.${name}`, line }, ...versionOf(version) };
}

function readCheckout(loader: ContentLoader, path: string): ListedManifest {
  const document = loader.document(path);
  const fault = loadFaultOf(document, loader.workspace.files.limits);
  // A date that does not exist raises a ValueError, which Ansible takes for a file to pass over.
  if (fault) return { path, ...UNUSABLE, ...(fault.code !== 'no-such-date' && { fault }) };
  const data = asMapping(document.value);
  if (!data) return { path, ...UNUSABLE };
  const keys = REQUIRED_KEYS.filter((key) => !data.has(key));
  if (keys.length > 0) return { path, version: null, gap: { code: 'keys-missing', keys } };
  const [namespace, name] = [data.get('namespace'), data.get('name')];
  if (typeof namespace !== 'string' || typeof name !== 'string') return { path, ...UNUSABLE };
  const named = { name: `${namespace}.${name}`, line: data.lineOf('name') };
  // The callback writes the versions as JSON, which has no dates.
  if (hasDateVersion(data, document.text))
    return { path, named, ...UNUSABLE, fault: { code: 'date-version', line: data.lineOf('version') } };
  return { path, named, ...versionOf(data.get('version')) };
}

function hasDateVersion(data: Mapping, text: string): boolean {
  const version = asText(data.get('version')) ?? '';
  return /^\d{4}-\d\d-\d\d$/.test(version) && new RegExp(`version:\\s+${version}`).test(text);
}

function versionOf(version: unknown): Pick<ListedManifest, 'version' | 'gap'> {
  if (!version || version === '*') return { version: null, gap: { code: 'no-version' } };
  return typeof version === 'string' ? { version } : { version: null, gap: { code: 'number' } };
}

function jsonIn(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}
