// Prints the options that the modules of the `ansible` package mark no_log: see "The tables of ansible-core" in docs/data.md.
//   node bin/no-log-table.js SITE_PACKAGES... > table.json
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { settingsOf } from '../dist/api/options.js';
import { secretKindOf } from '../dist/base/secret-names.js';
import { markedIn } from '../dist/catalog/modules/no-log-options.js';
import { withProject } from '../test/support/using.js';

const marked = new Map();
const add = (fqcn, options) => marked.set(fqcn, new Set([...(marked.get(fqcn) ?? []), ...options]));

for (const folder of process.argv.slice(2)) {
  const builtins = join(folder, 'ansible', 'modules');
  for (const file of existsSync(builtins) ? readdirSync(builtins).filter((name) => name.endsWith('.py')) : [])
    add(`ansible.builtin.${file.slice(0, -3)}`, markedIn(readFileSync(join(builtins, file), 'utf8')));
  if (!existsSync(join(folder, 'ansible_collections'))) continue;
  const settings = settingsOf('index', { isolated: true, collectionsPaths: [folder] });
  await withProject({ text: '' }, settings, 'collections', ({ catalog }) => {
    const { collections } = catalog.rootScope;
    for (const collection of collections.all()) {
      for (const name of collection.pluginNames('modules')) {
        const path = collection.plugin('modules', name);
        if (path) add(`${collection.name}.${name}`, catalog.noLog.byCode(path, collections));
      }
    }
  });
}

const table = {};
for (const fqcn of [...marked.keys()].sort()) {
  // What its name gives away needs no entry.
  const options = [...marked.get(fqcn)]
    .filter((name) => secretKindOf(name.split('.').at(-1)) !== 'password')
    .sort()
    .join(' ');
  if (options === '') continue;
  const [, collection, name] = /^(\w+\.\w+)\.(.*)/.exec(fqcn);
  const groups = (table[collection] ??= {});
  groups[options] = groups[options] ? `${groups[options]} ${name}` : name;
}
console.log(JSON.stringify(table, null, 1));
