// Writes the built-in index from folders of collections: node bin/built-in-index.js RELEASE FOLDER...
// Each folder holds `ansible_collections`. The first is that of the `ansible` package RELEASE. A later one adds the
// collections that playgraph ships queries for, and the needs of the modules that the earlier ones lack.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { factsIn } from './built-in/facts.js';
import { verdictsIn } from './built-in/verdicts.js';

const [release, ...folders] = process.argv.slice(2);
if (!/^\d+\./.test(release ?? '') || folders.length === 0) throw new Error('Give the release, and then the folders.');

/** The verdicts are reached with the needs that are written first, so dist gets the files too. */
function write(listed, facts) {
  for (const folder of ['src', 'dist'].map((top) => `${top}/catalog/built-in/data`)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const lines = (object) =>
      `{\n${Object.entries(object)
        .flatMap(([key, value]) => (value === undefined ? [] : `${JSON.stringify(key)}:${JSON.stringify(value)}`))
        .join(',\n')}\n}`;
    writeFileSync(
      `${folder}/catalogue.json`,
      `{"package":${JSON.stringify(release)},"collections":${lines(listed)}}\n`,
    );
    for (const [name, each] of facts) writeFileSync(`${folder}/${name}.json`, `${lines(each)}\n`);
  }
}

const { listed, facts } = await factsIn(folders);
write(listed, facts);
for (const [name, verdicts] of await verdictsIn(folders, listed)) facts.set(name, { ...facts.get(name), verdicts });
write(listed, facts);
