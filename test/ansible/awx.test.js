// What we make of query files and programs, held to the libraries that AWX uses.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { settingsOf } from '../../src/api/options.js';
import { parseExactly, stringifyExactly } from '../../src/awx/exact-json.js';
import { pythonText } from '../../src/awx/python-values.js';
import { readQueryFile } from '../../src/awx/query-file.js';
import { newSyntaxIn } from '../../src/queries/new-jq-syntax.js';
import { CORES } from '../support/ansible.js';
import { folderOf, run } from '../support/index.js';
import { withJq, withProject } from '../support/using.js';

const { ask } = CORES.at(-1);
const FILES = [
  'a.b.c:\n  query: >-\n    .a\n    | .b\n# end\n',
  '---\na.b.c: &x {query: ".a | \\"b\\""}\na.b.*: *x\n',
  "a.b.c:\n  query: .a # plain\na.b.d:\n  <<: {query: '.b'}\n",
  'a.b.c:\n  query: |\n    .a\n\n      .b\n',
];
const INSERTS = ['\t', ' !unsafe ', ' !!str ', ' &x ', '\n1: ', '\n---\n', '#', '\nyes: {}\n'];
const ODD = [
  '',
  '# none',
  '---',
  '{}',
  '[]',
  '[a]',
  'a',
  '2020-01-01: {}',
  '~: {}',
  'a.b.c: =',
  '\uFEFFa.b.c: {query: .}',
];
const LOAD = `
import json, sys, yaml
def load(text):
    try:
        merged = {}
        merged.update(yaml.safe_load(text))
        [key.split('.') for key in merged]
        return {key: each['query'] for key, each in merged.items() if isinstance(each, dict) and isinstance(each.get('query'), str) and each['query']}
    except Exception:
        return None
print(json.dumps([load(text) for text in json.load(sys.stdin)]))`;

test('a query file loads as with safe_load, whatever is put where', async () => {
  const edited = FILES.flatMap((text) =>
    INSERTS.flatMap((insert) => Array.from(text, (_, at) => text.slice(0, at) + insert + text.slice(at))),
  );
  // A tag on a merge key or its value is not modelled.
  const texts = [...FILES, ...ODD, ...edited.filter((text) => !/!\w+ +<<|<<: +!/.test(text))];
  const folder = folderOf(Object.fromEntries(texts.map((text, index) => [`${index}.yml`, text])));
  const real = ask(LOAD, texts);
  const ours = await withProject(folder, settingsOf('scan', { isolated: true }), 'collections', ({ loader }) =>
    texts.map((_, index) => {
      const { loadError, entries } = readQueryFile(loader, { path: join(folder, `${index}.yml`) });
      return loadError
        ? null
        : Object.fromEntries(
            entries.filter(({ program }) => program && program !== '\0').map(({ key, program }) => [key, program]),
          );
    }),
  );
  expect(
    texts
      .flatMap((text, index) =>
        JSON.stringify(ours[index]) === JSON.stringify(real[index]) ? [] : [[text, ours[index], real[index]]],
      )
      .map((each) => JSON.stringify(each)),
  ).toEqual([]);
});

const INPUTS = [
  '{"id": 3234567890123456789, "f": 1.0, "m": {"2": "é", "1": [1, null]}, "s": "a/B c"}',
  '{"id": "x", "f": 0.1, "m": {}, "s": 1}',
  '{}',
];
const PROGRAMS = [
  '.id',
  '.id | tostring',
  '"\\(.f)"',
  '.f + 1',
  '.m | to_entries[0]',
  '.m | keys',
  '.m | tojson',
  '.m[]',
  '.m[]?',
  '.s | split("/")',
  '.s | ascii_downcase',
  '.s | test("b"; "i")',
  '.s | capture("(?<a>.)/")',
  '.s | trim',
  '{a: .x // .id}',
  '.s | ltrimstr("a")',
  '[..] | length',
  '.s | @base64',
  'empty',
  '1, error("x")',
  '.id | tonumber',
  '{',
  '$data',
  '.s | length',
  '[.id, .f] | join(":")',
  'limit(1; .m[]?)',
  '. as {$id} | $id',
];
const JQ = `
import json, sys, jq
def run(program, text):
    try:
        return jq.compile(program).input(json.loads(text)).all()
    except ValueError:
        return 'error'
programs, inputs = json.load(sys.stdin)
print(json.dumps([[run(program, text) for text in inputs] for program in programs]))`;

test('jq gives what the Python binding gives', async () => {
  const inputs = INPUTS.map((text) => stringifyExactly(parseExactly(text)));
  const ours = await withJq((jq) =>
    Promise.all(
      PROGRAMS.map(async (program) =>
        ((await jq.compile(program)) ? inputs : await jq.run(program, inputs)).map(({ outputs }) => outputs ?? 'error'),
      ),
    ),
  );
  const byProgram = (results) => Object.fromEntries(PROGRAMS.map((program, index) => [program, results[index]]));
  expect(byProgram(ours)).toEqual(byProgram(ask(JQ, [PROGRAMS, INPUTS])));
});

test('a name is what str() gives', () => {
  const values = [1, 1.5, true, 'a', ['a', null], { a: [false] }];
  expect(values.map((each) => pythonText(each))).toEqual(
    ask('import json, sys; print(json.dumps([str(x) for x in json.load(sys.stdin)]))', values),
  );
});

test.each([
  '{a: .x // .y}',
  '{a: (.x // .y)}',
  '{a: "x" + .y}',
  '{a: -1, b: .x | length}',
  '{a: if . then 1 else 2 end}',
  '{a: [1 + 2], b: "\\(1 + 2)"}',
  '{a: {b: . == 1}}',
  '{(.a + "b"): 1, if: 2}',
  '{a: .[1:2]} | .b // 1',
  'trim',
  'def trim: .; trim',
  '[1] | add',
  'add(.[])',
  '{a: try .b}',
  '{trim: 1}',
])("%s needs a new jq exactly if Debian's refuses it", (program) => {
  expect(newSyntaxIn(program) !== undefined).toBe(run('jq', [program]).status === 3);
});
