import fc from 'fast-check';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { patternSearch, textSearch } from '../../src/base/wildcard-index.js';
import { matches, patternOfGlob } from '../../src/base/wildcards.js';
import { excluderOf } from '../../src/source/exclude-globs.js';
import { holds } from './support.js';

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((each) => each.join(''));
const pathOf = (name) => fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));

test('an exclude glob matches what picomatch does', () => {
  const name = textOf(['a', 'b', 'c.yml'], 3);
  const glob = fc.oneof(
    fc.constant('**'),
    textOf(['a', 'b', '*', '?', '[ab]', '[^a]', '[a-c]', '.yml'], 4).filter((each) => !each.includes('**')),
  );
  return holds(3000, pathOf(glob), pathOf(name), async (pattern, path) => {
    const whole = pattern.includes('/') ? pattern : `**/${pattern}`;
    // picomatch is uneven on whether `a/**` matches `a`.
    fc.pre(!pattern.endsWith('**'));
    expect(excluderOf([pattern])(path)).toBe(picomatch([whole, `${whole}/**`], { dot: true })(path));
  });
});

test('a search by index finds what trying each would', () => {
  const many = (item) => fc.array(item, { minLength: 60, maxLength: 80 });
  return holds(
    30,
    many(textOf(['ab', 'c', 'ba'], 5)),
    many(textOf(['ab', 'c', 'ba', '*'], 5).map(patternOfGlob)),
    async (texts, patterns) => {
      const [byPattern, byText] = [
        textSearch(texts, (text) => [text]),
        patternSearch(patterns, (pattern) => [pattern]),
      ];
      for (const pattern of patterns)
        expect(byPattern(pattern)).toEqual(texts.filter((text) => matches(pattern, text)));
      for (const text of texts) expect(byText(text)).toEqual(patterns.filter((pattern) => matches(pattern, text)));
    },
  );
});
