// Each quick way gives what the plain one does.
import { distance } from 'fastest-levenshtein';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearest } from '../../src/base/did-you-mean.js';
import { Lines } from '../../src/base/lines.js';
import { parseKeyValues } from '../../src/content/key-value.js';
import { renderJson } from '../../src/report/json.js';
import { holds } from './support.js';

const textOf = (parts, maxLength) => fc.string({ unit: fc.constantFrom(...parts), maxLength, size: 'max' });

test('the nearest name is the first of those with the fewest edits', () => {
  const word = textOf('ab_Cé\u007f', 10);
  return holds(1000, word, fc.array(word, { maxLength: 40, size: 'max' }), async (typo, names) => {
    const close = names.filter((name) => distance(typo, name) <= Math.min(3, Math.floor(typo.length / 4) + 1));
    expect(nearest(typo, names)).toBe(close.sort((a, b) => distance(typo, a) - distance(typo, b))[0]);
  });
});

test('lines are those that a split gives', () =>
  holds(200, textOf('a \n', 12), async (text) => {
    const lines = new Lines(text);
    expect(Array.from({ length: lines.count + 2 }, (_, line) => lines.at(line))).toEqual(['', ...text.split('\n'), '']);
  }));

test('a command line reads the same with an option before it', () =>
  holds(1000, textOf(['a', '=', ' ', '\n', '\t', '"', "'", '{{', '}}', '\\', 'chdir', 'creates='], 8), async (text) => {
    const withOption = parseKeyValues(`warn=no ${text}`, true);
    withOption.delete('warn');
    expect(parseKeyValues(text, true)).toEqual(withOption);
  }));

test('JSON in pieces is JSON as a whole, also from a generator', () =>
  holds(30, fc.constantFrom(0, 1, 199, 200, 201, 400), fc.jsonValue({ maxDepth: 2 }), async (length, item) => {
    const rows = Array.from({ length }, () => item);
    const generated = (function* () {
      yield* rows;
    })();
    expect([...renderJson({ rows, item, none: undefined, generated })].join('')).toBe(
      `${JSON.stringify({ rows, item, generated: rows }, null, 2)}\n`,
    );
  }));
