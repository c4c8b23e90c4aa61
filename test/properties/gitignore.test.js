// Real git is the judge of the exceptions that cover adds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exceptionsFor } from '../../src/source/gitignore.js';
import { folderOf, must } from '../support/index.js';
import { holds } from './support.js';

const OURS = [
  'app/collections/ansible_collections/playgraph/x/galaxy.yml',
  'app/collections/ansible_collections/playgraph/x/meta/a.md',
];
const OTHERS = [
  'app/site.yml',
  'app/collections/requirements.yml',
  'app/collections/ansible_collections/acme/y/galaxy.yml',
];
const PLACES = ['.gitignore', 'app/.gitignore', 'app/collections/.gitignore', '.git/info/exclude'];
const RULES =
  'collections collections/ /collections/* collections/** ansible_collections ansible_collections/* *.md *.yml meta/ **/x galaxy.yml !requirements.yml !collections/ !*.md /ansible_collections/*/ #a'.split(
    ' ',
  );

test('git adds all of the collection, and nothing else that it left out', async () => {
  const rules = fc
    .tuple(fc.subarray(RULES, { maxLength: 3 }), fc.constantFrom('\n', '\r\n'))
    .map(([lines, end]) => lines.join(end));
  await holds(60, fc.tuple(...PLACES.map(() => rules)), async (texts) => {
    const cwd = folderOf(
      Object.fromEntries([
        ...[...OURS, ...OTHERS].map((path) => [path, '']),
        ...PLACES.map((path, at) => [path, texts[at]]),
      ]),
    );
    must('git', ['init', '-q'], { cwd });
    const added = () =>
      must('git', ['-c', 'core.excludesFile=', 'ls-files', '-o', '--exclude-standard'], { cwd }).split('\n');
    const before = added();
    const { edited, stillIgnored } = await exceptionsFor(
      join(cwd, 'app'),
      OURS.map((path) => join(cwd, path)),
    );
    expect(stillIgnored).toEqual([]);
    for (const [path, bytes] of edited) writeFileSync(path, bytes);
    const after = added();
    expect([...OURS, ...OTHERS].filter((path) => after.includes(path))).toEqual([
      ...OURS,
      ...OTHERS.filter((path) => before.includes(path)),
    ]);
    expect(edited.size > 0).toBe(!OURS.every((path) => before.includes(path)));
  });
});
