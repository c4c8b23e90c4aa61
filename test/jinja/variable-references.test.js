import { expect, test } from 'vitest';
import { referencesOf } from '../../src/jinja/variable-references.js';

test.each([
  ['{{ a.b[c] | f(d, key=e) if g is divisibleby 3 else none }}', 'g a c d e'],
  ['{% for x, y in a if x %}{{ x }}{{ loop.index }}{% endfor %}{{ y }}', 'a y'],
  ['{% set x = a %}{% macro m(p, q=b) %}{{ p ~ q ~ x }}{% endmacro %}{{ m(c) }}', 'a b c'],
  ['{% raw %}{{ a }}{% endraw %}{# {{ b }} #}{{ "{{ c }}" }}{{ {"k": {"l": d}} }}', 'd'],
  ["{{ lookup('vars', 'a') }}{{ hostvars[h].b }}{{ c[1:] not in range(2) }}", 'a b hostvars h c'],
])('%s reads %s', (text, names) => {
  expect(
    referencesOf(text)
      .variables.map(({ name }) => name)
      .join(' '),
  ).toBe(names);
});
