import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringConstants } from '../../src/catalog/modules/python-strings.js';
import { parseKeyValues, splitWords } from '../../src/content/key-value.js';
import { EventParser } from '../../src/awx/events/parse.js';
import { outlineOf } from '../../src/queries/jq-outline.js';
import { parseResults } from '../../src/queries/module-results.js';
import { renderJson } from '../../src/report/json.js';
import { valuesOf } from '../../src/jinja/evaluate.js';
import { referencesOf } from '../../src/jinja/variable-references.js';
import { isObject } from '../../src/base/json.js';
import { filesIn, fixture, QUERY } from '../support/index.js';
import { holds, mutatedText, ODD_KEYS, settled } from './support.js';

const files = filesIn(fixture('every-kind'));
const named = (ending) => Object.entries(files).flatMap(([path, text]) => (path.endsWith(ending) ? text : []));

test('key=value text loses nothing but white space and line continuations', () =>
  holds(
    1000,
    mutatedText(['a=1 b="two words" c={{ x | d("y z") }} echo e\\=f chdir=/tmp']),
    fc.boolean(),
    async (text, freeForm) => {
      const core = (each) => each.replace(/[ \n\\]/g, '');
      expect(
        core(
          splitWords(text)
            .map((word) => word.text)
            .join(''),
        ),
      ).toBe(core(text));
      for (const value of parseKeyValues(text, freeForm).values()) expect(value).toBeTypeOf('string');
    },
  ));

const TEMPLATES = [
  ...named('.j2'),
  "{{ a.b[0] | default(c ~ 'x', true) if d is not defined else {'k': [e, -1.5]}[f:] }}",
  "{% macro m(a, b=c) %}{{ lookup('vars', 'x') }}{% endmacro %}{% with d = hostvars[e].f %}{% include 'g' %}{% endwith %}",
  "{{ (a | bool) | ternary('x', b | lower | replace('c', 'd')) }}-{{ [a, b][0] }}",
];

test('mutated Jinja gives names that stand in it, and values or none', () =>
  holds(2000, mutatedText(TEMPLATES), fc.boolean(), async (text, bare) => {
    for (const { name, offset, indirect } of referencesOf(text, bare).variables)
      if (!indirect) expect(text.slice(offset, offset + name.length)).toBe(name);
    expect(valuesOf(text, (name) => [name, text]) ?? []).not.toContain(undefined);
  }));

test('mutated Python gives only constants that it names', () =>
  holds(1000, mutatedText(named('.py')), async (source) => {
    for (const [name, text] of stringConstants(source))
      expect([source.includes(name), text.length < source.length]).toEqual([true, true]);
  }));

test('a mutated jq program has an outline', () =>
  holds(
    1000,
    mutatedText([QUERY, 'def f: "a\\(.b)"; (.c // {}) as $d | {name: f, canonical_facts: {$d, "e": .f?}} # g']),
    async (program) => {
      expect(outlineOf(program)).toBeTypeOf('object');
    },
  ));

const EVENT = {
  event: 'runner_on_ok',
  job: 1,
  id: 2,
  event_data: { resolved_action: 'acme.cloud.vm', res: { vm: { id: 'a' } } },
};
const STREAMS = [
  `${JSON.stringify(EVENT)}\nPLAY RECAP\n`.repeat(2),
  JSON.stringify({ count: 2, results: [EVENT, EVENT] }, null, 2),
];

test('a mutated event stream reads the same wherever it is cut into pieces', () =>
  holds(1000, mutatedText(STREAMS), fc.noBias(fc.nat(400)), async (text, cut) => {
    const read = (pieces) => {
      const broken = [];
      const parser = new EventParser((problem) => broken.push(problem));
      return { events: [...pieces.flatMap((piece) => parser.write(piece)), ...parser.end()], broken };
    };
    expect(read([text.slice(0, cut), text.slice(cut)])).toEqual(read([text]));
  }));

test('mutated output of ansible-playbook gives results or a refusal', () =>
  holds(
    1000,
    mutatedText(['TASK [a]\nok: [h] => {"vm": {"id": "}"}}\nchanged: [h] => (item=a) =>\n  vm:\n    id: b\n']),
    async (text) => {
      const outcome = await settled((async () => parseResults(text, 'pasted'))());
      expect(outcome.refusal?.includes('pasted') ?? outcome.every(isObject)).toBe(true);
    },
  ));

test.each(ODD_KEYS)('%s is an ordinary option and variable', (key) => {
  expect([...parseKeyValues(`${key}=1`, false)]).toEqual([[key, '1']]);
  expect(referencesOf(`{{ ${key} }}`).variables).toMatchObject([{ name: key }]);
  expect(valuesOf(`{{ ${key} }}`, () => ['value'])).toEqual(['value']);
  expect(valuesOf(`{{ 'a' | ${key} }}`, () => undefined)).toBeUndefined();
});

test('JSON in pieces is the same text as JSON at once', () => {
  const list = fc
    .tuple(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(0, 200, 201, 400, 450))
    .map(([item, length]) => Array(length).fill(item));
  return holds(
    100,
    fc.dictionary(fc.string(), fc.oneof(fc.jsonValue(), list, fc.constant(undefined)), { maxKeys: 4 }),
    async (value) => {
      expect([...renderJson(value)].join('')).toBe(`${JSON.stringify(value, null, 2)}\n`);
    },
  );
});
