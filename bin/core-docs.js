// Prints the options of ansible-core's builtin modules: see "The tables of ansible-core" in docs/data.md.
//   node bin/core-docs.js ANSIBLE_PACKAGE_FOLDER...
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DocsReader } from '../dist/catalog/modules/read-docs.js';
import { Files } from '../dist/source/files.js';
import { DEFAULT_LIMITS } from '../dist/base/limits.js';

const either = (a, b) => (a && b ? [...new Set([...a, ...b])] : undefined);
const same = (a, b) => (JSON.stringify(a) === JSON.stringify(b) ? a : undefined);
const table = {};
for (const folder of process.argv.slice(2).map((each) => resolve(each))) {
  const reader = new DocsReader(new Files(DEFAULT_LIMITS), [], join(folder, 'plugins/doc_fragments'));
  for (const file of readdirSync(join(folder, 'modules')).filter((name) => /^[a-z].*\.py$/.test(name))) {
    const { options } = reader.of(join(folder, 'modules', file), { get: () => undefined });
    const before = table[file.slice(0, -3)];
    // What any of the releases accepts is accepted. A type or default is kept only if they all agree on it.
    const merged = Object.entries(options ?? {}).map(([name, spec]) => {
      const { required, choices, aliases = [] } = spec;
      const old = before ? (before[name] ?? { ...spec, required: false }) : spec;
      const names = either(old.aliases ?? [], aliases);
      return [
        name,
        {
          type: same(old.type, spec.type),
          elements: same(old.elements, spec.elements),
          default: same(old.default, spec.default),
          required: (required && old.required) || undefined,
          choices: either(old.choices, choices),
          aliases: names.length > 0 ? names : undefined,
        },
      ];
    });
    if (options) table[file.slice(0, -3)] = { ...before, ...Object.fromEntries(merged) };
  }
}
// Where the modules' own argument_spec or action plugin takes more than their docs say. A test holds the table to those specs.
const UNDOCUMENTED = {
  command: ['executable'],
  dnf: ['use'],
  dnf5: ['use_backend'],
  stat: ['get_md5'],
  yum: ['allowerasing', 'nobest', 'use'],
  yum_repository: ['params'],
};
for (const [module, names] of Object.entries(UNDOCUMENTED)) for (const name of names) table[module][name] = {};
delete table.git.dest.required;
delete table.uri.url.required;
delete table.package_facts.manager.choices;

const lines = Object.keys(table)
  .sort()
  .map((name) => `"${name}": ${JSON.stringify(table[name])}`);
console.log(`{\n${lines.join(',\n')}\n}`);
