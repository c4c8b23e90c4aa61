// Writes the shipped queries into dist as JSON. After an edit of only those files, this does in place of a build.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { parseYaml } from '../dist/yaml/parse.js';
import { toExactJson } from '../dist/yaml/values.js';

for (const name of readdirSync('src/queries/shipped').filter((each) => each.endsWith('.yml'))) {
  const { value, problems } = parseYaml(readFileSync(`src/queries/shipped/${name}`, 'utf8'));
  const [problem] = problems;
  if (problem) throw new Error(`src/queries/shipped/${name}:${problem.line}: ${problem.message}`);
  writeFileSync(`dist/queries/shipped/${name.replace(/yml$/, 'json')}`, JSON.stringify(toExactJson(value)));
}
