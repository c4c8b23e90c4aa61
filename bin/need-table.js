// Writes the table of what the modules of the `ansible` package need: node bin/need-table.js FOLDER... > table.json
// Each folder holds `ansible_collections`. A later one only adds the modules that the earlier ones lack.
import { settingsOf } from '../dist/api/options.js';
import { HAS_OWN_QUERY } from '../dist/queries/need.js';
import { installedQueries } from '../dist/queries/installed-queries.js';
import { dig } from '../dist/yaml/values.js';
import { withProject } from '../test/support/using.js';

const judged = new Map();
const redirects = new Map();

for (const folder of process.argv.slice(2)) {
  const settings = settingsOf('index', { isolated: true, collectionsPaths: [folder] });
  await withProject({ text: '' }, settings, 'collections', ({ catalog, loader }) => {
    const { collections } = catalog.rootScope;
    const queries = installedQueries(loader, collections, []);
    for (const collection of collections.all()) {
      for (const name of collection.pluginNames('modules')) {
        const [fqcn, path] = [`${collection.name}.${name}`, collection.plugin('modules', name)];
        if (path && !judged.has(fqcn))
          judged.set(fqcn, queries.find(fqcn) ? HAS_OWN_QUERY : catalog.needs.byCode(fqcn, path, collections));
      }
      const runtime = `${collection.path}/meta/runtime.yml`;
      const routes =
        loader.workspace.files.isFile(runtime) && dig(loader.variables(runtime), 'plugin_routing', 'modules');
      for (const [name, route] of routes || []) {
        const fqcn = `${collection.name}.${name}`;
        if (dig(route, 'redirect') && !redirects.has(fqcn)) redirects.set(fqcn, dig(route, 'redirect'));
      }
    }
  });
}

// An old name needs what the module that it leads to needs.
for (const [fqcn, first] of redirects) {
  let target = first;
  for (let step = 0; step < 10 && redirects.has(target); step++) target = redirects.get(target);
  if (judged.has(target)) judged.set(fqcn, judged.get(target));
}

const [needs, collections] = [new Map(), {}];
for (const fqcn of [...judged.keys()].sort()) {
  const need = JSON.stringify(judged.get(fqcn));
  if (!needs.has(need)) needs.set(need, needs.size);
  const [, collection, name] = /^(\w+\.\w+)\.(.*)/.exec(fqcn);
  collections[collection] = `${collections[collection] ?? ''} ${name}:${needs.get(need)}`;
}
console.log(`{"needs":[\n${[...needs.keys()].join(',\n')}\n],"collections":${JSON.stringify(collections, null, 1)}}`);
