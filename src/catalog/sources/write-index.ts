import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { problem } from '../../base/diagnostics.js';
import type { Limits } from '../../base/limits.js';
import { remember } from '../../base/maps.js';
import { posixRelative } from '../../base/paths.js';
import type { Progress } from '../../base/progress.js';
import { redactUrls } from '../../base/redact.js';
import { isRoleFolder } from '../../content/role-layout.js';
import type { NoLogLookup, NoLogOptions } from '../../content/secret-values.js';
import { WithheldText } from '../../content/withhold-in-text.js';
import { searchList } from '../plugin-scope.js';
import type { Workspace } from '../../source/workspace.js';
import { asTexts, toJson } from '../../yaml/values.js';
import type { Catalog } from '../catalog.js';
import type { Collection } from '../collection.js';
import type { CollectionIndex, FileTexts, IndexedCollection } from './index-format.js';

const MANIFESTS = ['MANIFEST.json', 'galaxy.yml'];
const isLoadable = (name: string): boolean => /^\w+\.\w+$/.test(name);

/** What a scan never reads in a role. */
const NOT_READ = /^(\..*|files|templates|molecule|tests?|docs?|__pycache__)$/;

/** Records all that a job from the source's root can see. */
export function recordIndex(
  workspace: Workspace,
  catalog: Catalog,
  release: string | undefined,
  externalQueries: readonly string[],
  progress: Progress,
): CollectionIndex {
  const { settings } = catalog.rootScope;
  const collections = catalog.rootScope.collections.inJob;
  // The first folder that has a name wins, so it is laid over the others.
  const layered = (folders: readonly string[], lookup?: NoLogLookup): FileTexts =>
    Object.fromEntries(folders.toReversed().flatMap((folder) => textsUnder(workspace, folder, folder, lookup)));
  const roleFolders = [
    ...catalog.paths.rolesPaths,
    ...settings.roles.filter((folder) => !workspace.contains(folder)),
    ...catalog.paths.environment.roles,
  ];
  for (const folder of roleFolders) workspace.name(folder, '@roles');
  const strays = collections
    .installed()
    .filter((each) => collections.get(each.name) !== each && (each.listedVersion === null || !isLoadable(each.name)))
    .flatMap(({ path }) => metadataOf(workspace, path, join(path, '..', '..'), [...MANIFESTS, 'meta/runtime.yml']));
  return {
    format: 'playgraph-index',
    version: 1,
    ansibleCore: release ?? null,
    collections: collections.all().map((collection) => {
      progress(`Recording ${collection.name}`);
      return recordCollection(workspace, catalog, collection);
    }),
    roles: layered(roleFolders, noLogLookupIn(catalog)),
    externalQueries: layered(externalQueries),
    ...(strays.length > 0 && { strays: Object.fromEntries(strays) }),
    diagnostics: workspace.diagnostics.sorted(),
  };
}

function recordCollection(workspace: Workspace, catalog: Catalog, collection: Collection): IndexedCollection {
  const { name, version, path, manifest } = collection;
  const { collections } = catalog.rootScope;
  const hash = createHash('sha256');
  const plugins = (type: 'modules' | 'action'): { name: string; file: string; source: string }[] =>
    collection.pluginNames(type).flatMap((plugin) => {
      const source = collection.plugin(type, plugin);
      if (source === undefined) return [];
      hash.update(`${type}/${plugin}\0${workspace.files.read(source).text}\0`);
      return { name: plugin, file: posixRelative(path, source), source };
    });

  const hasQueries = workspace.files.isFolder(join(path, 'extensions', 'audit'));
  const modules = plugins('modules').map(({ source, ...module }) => {
    const { summary, options, returns, vocabulary, gaps } = catalog.docs.of(source, collections, false);
    for (const gap of gaps) workspace.diagnostics.add(source, problem('info', 'docs-incomplete', null, gap));
    const need = catalog.needs.judged(`${name}.${module.name}`, source, collections);
    const result = hasQueries ? catalog.results.of(source, collections) : undefined;
    const noLog = catalog.noLog.byCode(source, collections);
    return {
      ...module,
      summary,
      options,
      returns,
      vocabulary,
      gaps,
      ...(need && { need }),
      ...(result && { result }),
      ...(noLog.length > 0 && { noLog }),
    };
  });
  const files: FileTexts = Object.fromEntries([
    ['MANIFEST.json', JSON.stringify({ collection_info: toJson(manifest) })],
    ...['meta', 'extensions/audit'].flatMap((part) => textsUnder(workspace, join(path, part), path, undefined)),
    ...['roles', 'playbooks'].flatMap((part) =>
      textsUnder(workspace, join(path, part), path, noLogLookupIn(catalog, name)),
    ),
    ...plugins('action').map(({ file }) => [file, ''] as const),
  ]);
  const roles = workspace.files
    .names(join(path, 'roles'))
    .filter((role) => isRoleFolder(workspace.files, join(path, 'roles', role)));
  const licenses = [
    ...asTexts(manifest?.get('license')),
    ...asTexts(manifest?.get('license_file')).map((file) => `see ${file}`),
  ];
  const digest = catalog.paths.digests.get(path) ?? `sha256:${hash.update(JSON.stringify(files)).digest('hex')}`;
  const manifests =
    collection.listedVersion === null && Object.fromEntries(metadataOf(workspace, path, path, MANIFESTS));
  return { name, version, licenses, digest, modules, roles, files, ...(manifests && { manifests }) };
}

/** Those of these files that a collection has, as they are. An empty one keeps a bare folder in the index. */
function metadataOf({ files }: Workspace, folder: string, base: string, names: readonly string[]): [string, string][] {
  const paths = names.map((name) => join(folder, name));
  const texts = paths
    .filter((path) => files.isFile(path))
    .map((path): [string, string] => [posixRelative(base, path), redactUrls(files.read(path).text ?? '')]);
  return texts.length > 0 ? texts : [[posixRelative(base, join(folder, 'README.md')), '']];
}

function noLogLookupIn(catalog: Catalog, collection?: string): NoLogLookup {
  const found = new Map<string, NoLogOptions>();
  return (action) => remember(found, action, () => catalog.noLogOptionsOf(action, searchList([], collection)));
}

/**
 * The YAML under a folder, and the names of local plugins, by path from `base`. Routing and queries have no `lookup`:
 * their keys are names of modules, which say nothing of secrets.
 */
function textsUnder(
  workspace: Workspace,
  folder: string,
  base: string,
  lookup: NoLogLookup | undefined,
  above: readonly string[] = [],
): [string, string][] {
  const { files } = workspace;
  const real = files.realPath(folder);
  if (above.includes(real)) return [];
  return files.names(folder).flatMap((name): [string, string][] => {
    const path = join(folder, name);
    const key = posixRelative(base, path);
    if (files.isFolder(path))
      return NOT_READ.test(name) && isRoleFolder(files, folder)
        ? []
        : textsUnder(workspace, path, base, lookup, [...above, real]);
    if (/(^|\/)(library|action_plugins)\/[^/]+$/.test(key)) return [[key, '']];
    if (!/\.(ya?ml|json|jq)$|(tasks|handlers|meta|defaults|vars)\/[^./]+$/.test(key) || name.startsWith('.')) return [];
    const { text, problems } = files.read(path);
    workspace.diagnostics.add(path, ...problems);
    return text === undefined ? [] : [[key, withoutSecrets(text, files.limits, lookup)]];
  });
}

/** Every line keeps its number, and a vault its header, by which it is known. */
function withoutSecrets(text: string, limits: Limits, lookup: NoLogLookup | undefined): string {
  if (!lookup && !/no_log|\$ANSIBLE_VAULT/.test(text)) return redactUrls(text);
  const headerOf = (vault: string): string =>
    vault.replace(/(?<=^[^\s#\\]+)[\s#\\][^]*/, (digits) => digits.replace(/[^\n]/g, ''));
  return new WithheldText(text, [], lookup, limits, headerOf).lines.join('\n') + (text.endsWith('\n') ? '\n' : '');
}
