import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseKeyValues } from '../../src/content/key-value.js';
import { decode } from '../../src/base/text.js';
import { parseYaml } from '../../src/yaml/parse.js';
import { Mapping, Sequence, toExactJson } from '../../src/yaml/values.js';
import { oracle, PACKAGED, python } from '../support/ansible.js';
import { fixture } from '../support/index.js';

/** The path to the first value that differs from Ansible's. */
function difference(ours, theirs, at = '') {
  if (theirs?.any) return undefined;
  const first = (pairs) => pairs.map(([a, b, key]) => difference(a, b, `${at}/${key}`)).find(Boolean);
  if (ours instanceof Mapping) {
    if (ours.size !== theirs?.entries?.length || (theirs.line ?? ours.line) !== ours.line)
      return `${at} at line ${ours.line}`;
    return first(
      [...ours].flatMap(([key, value], i) => [
        [key, theirs.entries[i][0] ?? key, key],
        [value, theirs.entries[i][1], key],
      ]),
    );
  }
  if (ours instanceof Sequence)
    return ours.items.length === theirs?.length
      ? first(ours.items.map((item, i) => [item, theirs[i], i]))
      : `${at} length`;
  return toExactJson(ours) === theirs
    ? undefined
    : `${at}: ${JSON.stringify(toExactJson(ours))} for ${JSON.stringify(theirs)}`;
}

const folders = [fixture('.'), PACKAGED, ...(process.env.PLAYGRAPH_TEST_CORPUS?.split(delimiter) ?? [])];

test.each(folders)('every YAML file under %s is read as Ansible reads it', (folder) => {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.ya?ml$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name));
  const readings = oracle('reading.py', [], paths);
  const differences = paths.flatMap((path, index) => {
    const { value, problems } = parseYaml(decode(readFileSync(path)).text ?? '');
    if (problems[0]?.code === 'file-vault') return [];
    const error = problems.find(({ severity }) => severity === 'error');
    const { refused, value: theirs } = readings[index];
    const found = refused ? !error && 'Ansible refuses it' : (error?.message ?? difference(value, theirs));
    return found ? `${path} ${found}` : [];
  });
  expect(paths.length).toBeGreaterThan(10);
  expect(differences).toEqual([]);
});

test('key=value text is split as Ansible splits it', () => {
  const texts = [
    'a=1 b="two words" c=\'it is\'',
    'msg={{ a | default("x y") }} b={% if x %} y {% endif %}',
    'echo a=b  c chdir=/tmp creates="/a b"',
    'a="tab\\there" b=c=d e\\=f',
    'first\nsecond x=1\n  third',
    'a=1 \\\n b=2',
    '=x a= "quoted words"',
  ];
  const cases = texts.flatMap((text) => [
    [text, true],
    [text, false],
  ]);
  const code = `import json, sys
from ansible.parsing.splitter import parse_kv
print(json.dumps([parse_kv(*case) for case in json.load(sys.stdin)]))`;
  const words = (options) => ({ ...options, _raw_params: options._raw_params?.trim().split(/\s+/) });
  expect(cases.map((each) => words(Object.fromEntries(parseKeyValues(...each))))).toEqual(
    python(code, cases).map(words),
  );
});
