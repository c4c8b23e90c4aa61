import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { DEFAULT_LIMITS } from '../../src/base/limits.js';
import { decode } from '../../src/base/text.js';
import { parseFully, parseYaml } from '../../src/yaml/parse.js';
import { parseQuickly } from '../../src/yaml/quick/parser.js';
import { toExactJson } from '../../src/yaml/values.js';
import { filesIn, fixture, located } from '../support/index.js';
import { holds, mutatedText, ODD_KEYS } from './support.js';

const COMMON = [
  'a: |\n  one\n\n   two\n  \tthree\nb: >+\n\n  one\n  two\n\n   three\n  four\n\nc: |-2\n    x\n',
  "- \"one\n  two \\\n  three\\t\\x41\n\n  four\"\n- 'it''s\n\n  so'\n- plain\n  and more\n\n  # note\n- >\n  last",
  '---\n# note\na:\n- b: 1\n  c:\n  - - d\n    - e\n-\n  f: ~\n"g h": [1, {i: j, "k":2},\n  l:m, \'n\' # note\n  ]\n...\n',
];
const SEEDS = [
  ...COMMON,
  ...['yaml-forms', 'every-kind'].flatMap((name) =>
    Object.entries(filesIn(fixture(name))).flatMap(([path, text]) => (path.endsWith('.yml') ? text : [])),
  ),
];

function expectOneReading(given) {
  const { text = '' } = decode(Buffer.from(given));
  const quick = parseQuickly(text, DEFAULT_LIMITS.depth);
  const { value, problems } = parseFully(text, DEFAULT_LIMITS);
  if (quick !== undefined) expect({ value: located(quick), problems: [] }).toEqual({ value: located(value), problems });
  if (value === undefined) expect(problems).toMatchObject([{ severity: 'error', line: expect.any(Number) }]);
  for (const { line } of problems) expect(line).toBeLessThanOrEqual(text.split('\n').length + 1);
}

test.each(COMMON)('the quick parser takes %j', (text) => {
  expect(located(parseQuickly(text, DEFAULT_LIMITS.depth))).toEqual(located(parseFully(text, DEFAULT_LIMITS).value));
});

test('mutated YAML gives a value or an error with its line, and both parsers agree', () =>
  holds(3000, fc.oneof(mutatedText(COMMON), mutatedText(SEEDS)), async (text) => expectOneReading(text)));

const text = fc.string({ unit: fc.constantFrom(...'ab  \n\n\t:#-"\'\\{[,é'), maxLength: 30 });
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small' },
    fc.oneof(text, fc.integer(), fc.constantFrom(null, true, 'no')),
    fc.array(tie('data'), { maxLength: 3 }),
    tie('mapping'),
  ),
  mapping: fc
    .array(fc.tuple(fc.oneof(fc.stringMatching(/^k[a-c :#]{0,4}$/), fc.constantFrom(...ODD_KEYS)), tie('data')), {
      maxLength: 3,
    })
    .map(Object.fromEntries),
}));
const anyStyle = fc.record({
  collectionStyle: fc.constantFrom('block', 'flow'),
  defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_SINGLE', 'QUOTE_DOUBLE'),
  blockQuote: fc.constantFrom(false, 'literal'),
  indent: fc.integer({ min: 2, max: 4 }),
  lineWidth: fc.constantFrom(0, 30),
});

// The library writes plain text in brackets that Ansible would refuse.
const style = anyStyle.filter((each) => each.collectionStyle === 'block' || each.defaultStringType !== 'PLAIN');

test('data comes back whole from every style of writing it', () =>
  holds(500, data, style, async (value, options) => {
    const written = stringify([value], {
      ...options,
      version: '1.1',
      defaultKeyType: 'PLAIN',
      aliasDuplicateObjects: false,
    });
    expectOneReading(written);
    // The library itself loses the spaces of a block of blank lines.
    fc.pre(JSON.stringify(parse(written, { version: '1.1' })) === JSON.stringify([value]));
    expect(JSON.stringify(toExactJson(parseYaml(written).value))).toBe(JSON.stringify([value]));
  }));
