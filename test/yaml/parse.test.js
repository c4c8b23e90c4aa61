import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseYaml } from '../../src/yaml/parse.js';
import { toJson } from '../../src/yaml/values.js';
import { fixture, readJson } from '../support/index.js';

test.each(Object.entries(readJson(fixture('yaml-forms.expected.json'))))('%s', (name, expected) => {
  const text = readFileSync(fixture(`yaml-forms/${name}`), 'utf8');
  const { value } = parseYaml(text);
  expect(toJson(value)).toEqual(expected);
  const itemLines = text.split('\n').flatMap((line, index) => (line.startsWith('- ') ? index + 1 : []));
  expect(value.items.map(({ line }) => line)).toEqual(itemLines);
  expect(value.items.map(({ endLine }) => endLine)).toEqual([itemLines[1] - 1, text.trimEnd().split('\n').length]);
});

test.each([
  [
    '[yes, No, OFF, ~, y, 0x1F, -0b11, 1_000, 1.5e+3, 1e3, 09, 2024-01-02]',
    [true, false, false, null, 'y', 31, -3, 1000, 1500, '1e3', '09', '2024-01-02'],
  ],
  ['a: |\n  no line end', { a: 'no line end' }],
  ['a: |#c\n  x\n', { a: 'x\n' }],
  ['- &a {x: 1}\n- &b {x: 2, y: 2}\n- {<<: [*a, *b], z: 3}', [{ x: 1 }, { x: 2, y: 2 }, { x: 1, y: 2, z: 3 }]],
  ['"<<": 1', { '<<': 1 }],
])('reads %j', (text, expected) => {
  expect(toJson(parseYaml(text).value)).toEqual(expected);
});

test('__proto__ is an ordinary key', () => {
  expect(JSON.stringify(toJson(parseYaml('__proto__: {a: 1}\nconstructor: 2').value))).toBe(
    '{"__proto__":{"a":1},"constructor":2}',
  );
});

test.each([
  ['a: 1\n b: 2\n', 'yaml-syntax', 2],
  ['a:\n  - "open\nb: 2\n', 'yaml-syntax', 4],
  ['a: *nowhere\n', 'yaml-syntax', 1],
  ['a: 1\nb: {{ x }}\n', 'yaml-refused', 2],
  ['a: 1\n\n: 2\n', 'yaml-refused', 3],
  ['a: !Ref x\n', 'yaml-refused', 1],
  ['a: 1\n---\nb: 2\n', 'yaml-refused', 2],
])('%j is %s on line %i', (text, code, line) => {
  expect(parseYaml(text).problems).toMatchObject([{ code, line, severity: 'error' }]);
});

test.each([3, 12, 13, 40])(
  'any key that a mapping of %i keys repeats keeps its place and takes the last value',
  (size) => {
    const keys = Array.from({ length: size }, (_, index) => `k${index}`);
    for (const repeated of keys) {
      const { value, problems } = parseYaml([...keys.map((key) => `${key}: 1`), `${repeated}: 2`].join('\n'));
      expect([[...value.keys()], value.get(repeated), value.lineOf(repeated)]).toEqual([keys, 2, size + 1]);
      expect(problems).toMatchObject([{ code: 'duplicate-key', line: size + 1 }]);
    }
  },
);
