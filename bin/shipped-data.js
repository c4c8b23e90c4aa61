// Writes the shipped queries into dist as JSON. After an edit of only those files, this does in place of a build.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseYaml } from '../dist/yaml/parse.js';
import { toExactJson } from '../dist/yaml/values.js';

/** By collection, the one that it extends or is the same as. A scan then need not read every file to find a family. */
const bases = {};
for (const name of readdirSync('src/queries/shipped')
  .filter((each) => each.endsWith('.yml'))
  .sort()) {
  const { value, problems } = parseYaml(readFileSync(`src/queries/shipped/${name}`, 'utf8'));
  const [problem] = problems;
  if (problem) throw new Error(`src/queries/shipped/${name}:${problem.line}: ${problem.message}`);
  const [collection, data] = [name.replace(/\.yml$/, ''), toExactJson(value)];
  bases[collection] = data['same-as'] ?? data.extends;
  writeFileSync(`dist/queries/shipped/${collection}.json`, JSON.stringify(data));
}
writeFileSync('dist/queries/shipped/bases.json', JSON.stringify(bases));
