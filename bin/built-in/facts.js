// What the built-in index says of each collection, apart from the verdicts on its queries.
import { readdirSync } from 'node:fs';
import { settingsOf } from '../../dist/api/options.js';
import { digestOfQueries } from '../../dist/awx/query-file.js';
import { remember } from '../../dist/base/maps.js';
import { satisfies } from '../../dist/catalog/versions.js';
import { installedQueries } from '../../dist/queries/installed-queries.js';
import { HAS_OWN_QUERY } from '../../dist/queries/need.js';
import { shippedFile } from '../../dist/queries/shipped/read-shipped.js';
import { asMapping, asText, dig, toExactJson } from '../../dist/yaml/values.js';
import { withProject } from '../using.js';

export const openCollections = (folders, use, ansibleCore) =>
  withProject(
    { text: '' },
    settingsOf('scan', { isolated: true, collectionsPaths: folders, ansibleCore }),
    'collections',
    use,
  );

const hasShippedQueries = (name) => shippedFile(name).queries?.length > 0;

/** An asterisk stands for all modules, since hundreds may each have an action plugin and be in one group. */
const shortened = (names, modules) =>
  modules.length > 0 && modules.every((name) => names.includes(name))
    ? ['*', ...names.filter((name) => !modules.includes(name))]
    : names;

/** The texts of warnings are the collection's own, so only their presence is kept. */
function routingOf(collection, runtime, type) {
  const routes = [...(asMapping(dig(runtime, 'plugin_routing', type))?.keys() ?? [])].flatMap((name) => {
    const { redirect, actionPlugin, deprecation, tombstone } = collection.route(type, name) ?? {};
    const marks = { actionPlugin, deprecation: deprecation && '', tombstone: tombstone && '' };
    const isPlain = Object.values(marks).every((mark) => mark === undefined);
    return isPlain && !redirect ? [] : [[name, isPlain ? redirect : { redirect, ...marks }]];
  });
  return routes.length > 0 ? Object.fromEntries(routes) : undefined;
}

function read(collection, { loader }, file) {
  const { files } = loader.workspace;
  const variables = (path) =>
    files.isFile(`${collection.path}/${path}`) ? loader.variables(`${collection.path}/${path}`) : undefined;
  const [runtime, names] = [variables('meta/runtime.yml'), collection.pluginNames('modules')];
  const groups = Object.entries(toExactJson(collection.actionGroups));
  return {
    names,
    listed: {
      version: collection.version,
      ...(file && {
        keys: file.entries.map(({ key, line, program }) => [key, line, program !== undefined]),
        queryDigest: digestOfQueries(loader.text(file.path)),
      }),
    },
    actions: shortened(collection.pluginNames('action'), names),
    routing: { modules: routingOf(collection, runtime, 'modules'), action: routingOf(collection, runtime, 'action') },
    groups: Object.fromEntries(groups.map(([group, members]) => [group, shortened(members ?? [], names)])),
    dependencies: [...(asMapping(collection.manifest?.get('dependencies'))?.keys() ?? [])],
    digest: asText(dig(variables('MANIFEST.json'), 'file_manifest_file', 'chksum_sha256')),
  };
}

/** A certified build is not public, so it is taken to be the open collection under its other name. */
function addOtherNames(found, needs) {
  for (const name of readdirSync('src/queries/shipped').flatMap((file) => /^(.*)\.yml$/.exec(file)?.[1] ?? [])) {
    const { 'same-as': original, versions } = shippedFile(name);
    const { listed, ...facts } = found.get(original) ?? {};
    if (!listed || found.has(name) || !satisfies(listed.version, versions ?? '*')) continue;
    const renamed = JSON.parse(JSON.stringify(facts).replaceAll(`"${original}.`, `"${name}.`));
    found.set(name, { ...renamed, listed: { version: listed.version }, digest: undefined });
    needs.set(name, needs.get(original));
  }
}

export async function factsIn(folders) {
  const [found, needs, redirects] = [new Map(), new Map(), new Map()];
  const needsOf = (collection) => remember(needs, collection, () => new Map());
  for (const folder of folders)
    await openCollections([folder], (project) => {
      const { collections } = project.catalog.rootScope;
      const queries = installedQueries(project.loader, collections, [], []);
      for (const collection of collections.all()) {
        const facts = read(collection, project, queries.files.get(collection.name));
        for (const name of facts.names.filter((each) => !needsOf(collection.name).has(each))) {
          const [fqcn, path] = [`${collection.name}.${name}`, collection.plugin('modules', name)];
          needsOf(collection.name).set(
            name,
            queries.find(fqcn) ? HAS_OWN_QUERY : project.catalog.needs.byCode(fqcn, path, collections),
          );
        }
        for (const [name, route] of Object.entries(facts.routing.modules ?? {}))
          if (typeof route === 'string' || route.redirect)
            remember(redirects, `${collection.name}.${name}`, () => route.redirect ?? route);
        const isWanted = folder === folders[0] || hasShippedQueries(collection.name);
        if (isWanted && collection.version) remember(found, collection.name, () => facts);
      }
    });

  // An old name needs what the module that it leads to needs.
  const parts = (fqcn) => /^(\w+\.\w+)\.(.*)/.exec(fqcn)?.slice(1) ?? [];
  for (const [fqcn, first] of redirects) {
    let target = first;
    for (let step = 0; step < 10 && redirects.has(target); step++) target = redirects.get(target);
    const need = needs.get(parts(target)[0])?.get(parts(target)[1]);
    if (need) needsOf(parts(fqcn)[0]).set(parts(fqcn)[1], need);
  }
  addOtherNames(found, needs);

  const [listed, facts] = [{}, new Map()];
  for (const name of new Set([...found.keys(), ...needs.keys()].sort())) {
    const { names = [], listed: entry, ...rest } = found.get(name) ?? {};
    const distinct = new Map();
    const textOf = (modules) =>
      modules
        .sort()
        .map(
          (module) =>
            ` ${module}:${remember(distinct, JSON.stringify(needsOf(name).get(module)), () => distinct.size)}`,
        )
        .join('');
    const [modules, others] = [
      textOf([...names]),
      textOf([...needsOf(name).keys()].filter((module) => !names.includes(module))),
    ];
    facts.set(name, { needs: [...distinct.keys()].map((need) => JSON.parse(need)), modules, others, ...rest });
    if (entry) listed[name] = entry;
  }
  return { listed, facts };
}
