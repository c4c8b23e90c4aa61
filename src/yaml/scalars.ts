// Ansible reads plain scalars with PyYAML's rules, which are YAML 1.1 without `y`, `n`, `1e3` and `0o7`.
// Dates stay text here, as they do once they reach a module.

const WORDS = new Map<string, boolean | null>([['~', null]]);
for (const [words, value] of [
  ['yes true on', true],
  ['no false off', false],
  ['null', null],
] as const) {
  for (const word of words.split(' ')) {
    const capitalised = word.charAt(0).toUpperCase() + word.slice(1);
    for (const spelling of [word, capitalised, word.toUpperCase()]) WORDS.set(spelling, value);
  }
}

const sexagesimal = (digits: string): number => digits.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);

const NUMBERS: readonly (readonly [RegExp, (digits: string) => number])[] = [
  [/^[-+]?(0|[1-9][\d_]*|0b[01_]+|0x[\da-fA-F_]+)$/, Number],
  [/^[-+]?0[0-7_]+$/, (digits) => parseInt(digits, 8)],
  [/^([-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$/, Number],
  [/^[-+]?([1-9][\d_]*(:[0-5]?\d)+|\d[\d_]*(:[0-5]?\d)+\.[\d_]*)$/, sexagesimal],
  [/^[-+]?\.(inf|Inf|INF)$/, () => Infinity],
  [/^\.(nan|NaN|NAN)$/, () => NaN],
];

export function plainScalar(text: string): string | number | boolean | null {
  if (text.length <= 5) {
    const word = text === '' ? null : WORDS.get(text);
    if (word !== undefined) return word;
  }
  // A number starts with a digit, a sign or a dot.
  const first = text.charCodeAt(0);
  if (first > 0x39 || first < 0x2b || first === 0x2f) return text;
  for (const [pattern, read] of NUMBERS) {
    if (!pattern.test(text)) continue;
    const size = read(text.replace(/^[-+]|_/g, ''));
    return text.startsWith('-') && size !== 0 ? -size : size;
  }
  return text;
}
