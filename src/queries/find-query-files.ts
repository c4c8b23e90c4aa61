import { basename, dirname, join } from 'node:path';
import { EMBEDDED_FILE, EXTERNAL_FOLDER, parseExternalName, type QueryFilePlace } from '../awx/query-file.js';
import { posixRelative } from '../base/paths.js';
import type { Collection } from '../catalog/collection.js';
import { parseVersion } from '../catalog/versions.js';
import type { ContentLoader } from '../content/loader.js';
import type { Project } from '../project/open.js';
import { asMapping } from '../yaml/values.js';

/** Where a query file lies, and why AWX would never read it there. */
export interface QueryPlace extends QueryFilePlace {
  readonly misplaced?: string;
}

const NOT_SHIPPED = /^(\..*|tests?|docs?|examples?|molecule|changelogs|node_modules|ansible_collections)$/;
const QUERY_EXTENSION = /\.(ya?ml|jq|json)$/i;

/** The files that are, or look meant as, query files: of one installed collection, or of the source itself. */
export function queryPlacesIn({ loader, catalog, discovered }: Project, installed?: Collection): QueryPlace[] {
  const { source, files } = loader.workspace;
  if (installed)
    return inCollection(loader, installed, join(installed.path, 'extensions')).filter(({ misplaced }) => misplaced);
  if (source.file) {
    if (!looksLikeQueries(loader, source.file)) return [];
    const own =
      catalog.sourceCollection &&
      inCollection(loader, catalog.sourceCollection).find(({ path }) => path === source.file);
    // A file on its own is a draft, whatever it is called.
    return [
      own ??
        (/^\w+\.\w+[.-]\d/.test(basename(source.file))
          ? external(source.file)
          : { path: source.file, collection: '', origin: 'embedded', version: null }),
    ];
  }
  const isBare = catalog.ownCollections.length + discovered.playbooks.length + discovered.roles.length === 0;
  const externalFolders = [
    ...(isBare ? [source.root] : []),
    ...[source.root, ...catalog.ownCollections.map(({ path }) => path)].map((path) => join(path, ...EXTERNAL_FOLDER)),
  ];
  const externals = externalFolders.flatMap((folder) =>
    files.paths(folder).filter((path) => looksLikeQueries(loader, path)),
  );
  return [
    ...catalog.ownCollections.flatMap((collection) => inCollection(loader, collection)),
    ...externals.map(external),
  ].filter(({ path }) => !loader.workspace.isExcluded(path));
}

function looksLikeQueries(loader: ContentLoader, path: string): boolean {
  const name = basename(path);
  if (!loader.workspace.files.isFile(path) || name.startsWith('.')) return false;
  if (name.endsWith('.jq') || /^event[-_]?quer.*\.(ya?ml|json)$|^\w+\.\w+\.\d.*\.ya?ml$/i.test(name)) return true;
  const entries =
    QUERY_EXTENSION.test(name) || loader.workspace.source.file ? asMapping(loader.document(path).value) : undefined;
  return [...(entries ?? [])].some(([key, entry]) => key.includes('.') && asMapping(entry)?.has('query'));
}

function inCollection(loader: ContentLoader, { name: collection, path: home }: Collection, top = home): QueryPlace[] {
  const { files } = loader.workspace;
  const proper = EMBEDDED_FILE.join('/');
  const found = files
    .under(top, (name, path) => NOT_SHIPPED.test(name) || path === join(home, ...EXTERNAL_FOLDER))
    .filter((path) => /audit/i.test(basename(dirname(path))) || /^event[-_]?quer/i.test(basename(path)))
    .filter((path) => looksLikeQueries(loader, path));
  return found.map((path) => {
    const what = path.endsWith('.jq')
      ? `a bare jq program. Put it under its module's key in ${proper}`
      : `this file. Move its queries to ${proper}`;
    return {
      path,
      collection,
      origin: 'embedded',
      version: null,
      misplaced: posixRelative(home, path) === proper ? undefined : `AWX never reads ${what}.`,
    };
  });
}

function external(path: string): QueryPlace {
  const { collection = '', version = '' } = parseExternalName(basename(path)) ?? {};
  const misplaced = 'AWX never reads an external file of this name. Call it <namespace>.<name>.<version>.yml.';
  return parseVersion(version)
    ? { path, collection, origin: 'external', version }
    : { path, collection, origin: 'external', version: null, misplaced };
}
