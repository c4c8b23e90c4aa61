import fc from 'fast-check';
import { PlaygraphError } from '../../src/index.js';

const { PLAYGRAPH_FUZZ_SEED: seed = 1, PLAYGRAPH_FUZZ_SCALE: scale = 1 } = process.env;

/** Checks a property on seeded cases. `npm run fuzz` takes other seeds, and more cases. */
export const holds = (runs, ...args) =>
  fc.assert(fc.asyncProperty(...args), { seed: Number(seed), numRuns: runs * scale, includeErrorInReport: true });

/** The result of some work, or its refusal. Any other error is a crash, and fails the test. */
export const settled = (work) =>
  work.catch((error) => {
    if (error instanceof PlaygraphError) return { refusal: error.message };
    throw error;
  });

export const ODD_KEYS = ['__proto__', 'constructor', 'toString', 'hasOwnProperty'];

const SYNTAX = [
  ...'\n\n\n   \t:-#"\'\\[]{},&*!|>?%=()./01é\r\0\uFEFF\u2028😀',
  ...[
    ': ',
    '- ',
    ' #',
    '\n  ',
    '\n- ',
    '---',
    '...',
    '\n---\n',
    '|-',
    '>+',
    '|2',
    "''",
    '\\\n',
    '<<',
    '&a ',
    '*a',
    '!!str ',
  ],
  ...['{{', '}}', '{%', '%}', '{#', '"""', '\\x', '\\u00e9', '../', 'null', 'no'],
  ...ODD_KEYS,
];

// Evenly spread, where fast-check would favour the smallest and the largest.
const place = fc.noBias(fc.nat(2 ** 20));
const edit = fc.tuple(fc.nat(5), place, fc.nat(12), fc.noBias(fc.constantFrom(...SYNTAX)));

function edited(text, [kind, position, length, piece]) {
  const at = position % (text.length + 1);
  const lineStart = text.lastIndexOf('\n', at - 1) + 1;
  const splice = (start, cut, added) => text.slice(0, start) + added + text.slice(start + cut);
  return [
    () => splice(at, 0, piece),
    () => splice(at, length, length % 2 ? piece : ''),
    () => splice(at, 0, text.slice(at, at + length * 8)),
    () => splice(lineStart, length % 3, ' '.repeat(length % 4)),
    () => splice(at, 0, piece.repeat(length ** 2)),
    () => (length < 3 ? text.slice(0, at) : splice(at, 1, piece)),
  ][kind]();
}

/** One of these texts, after a few edits. */
export const mutatedText = (texts) =>
  fc
    .tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([text, edits]) => edits.reduce(edited, text));

const STRANGERS = [
  null,
  true,
  0,
  -1,
  1.5,
  '',
  ' ',
  'x',
  '{{ x }}',
  '..',
  '/',
  [],
  {},
  [null],
  [[]],
  [{}],
  { a: null },
  ...ODD_KEYS,
];

function* pathsIn(value, path = []) {
  yield path;
  if (typeof value === 'object') for (const key of Object.keys(value ?? {})) yield* pathsIn(value[key], [...path, key]);
}

function changedAt(value, [key, ...rest], change) {
  if (key === undefined) return change.value;
  const entries = Object.entries(value).flatMap(([name, item]) => {
    if (name !== key) return [[name, item]];
    if (rest.length > 0 || change.kind === 'replace') return [[name, changedAt(item, rest, change)]];
    return change.kind === 'drop' ? [] : [[change.key, item]];
  });
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Data that still parses, but has a few values replaced, dropped or put under an odd key. */
export function mutatedData(data) {
  const change = fc.record({
    position: place,
    kind: fc.constantFrom('replace', 'replace', 'drop', 'rename'),
    value: fc.noBias(fc.constantFrom(...STRANGERS)),
    key: fc.constantFrom(...ODD_KEYS),
  });
  return fc.array(change, { minLength: 1, maxLength: 3 }).map((changes) =>
    changes.reduce((value, each) => {
      const paths = [...pathsIn(value)];
      return changedAt(value, paths[each.position % paths.length], each);
    }, data),
  );
}

/** These bytes with a few overwritten, and perhaps cut short. */
export const mutatedBytes = (bytes) =>
  fc
    .tuple(fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 }), fc.option(place, { freq: 2 }))
    .map(([edits, end]) => {
      const copy = Buffer.from(bytes);
      for (const [position, byte] of edits) copy[position % copy.length] = byte;
      return end === null ? copy : copy.subarray(0, end % copy.length);
    });
