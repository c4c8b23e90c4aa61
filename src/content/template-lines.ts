// The lines of a Jinja template, each with the conditions under which it is rendered.

/**
 * `text` is without the tags that the line starts with. `condition` is a Jinja expression, or undefined if the line is
 * always rendered. `usesOwn` tells whether some text uses a variable that the template sets itself, and so hides the task's.
 */
type LineReader = (text: string, condition: string | undefined, usesOwn: (text: string) => boolean) => void;

const LEADING_TAGS = /^(\s*)(?:\{%(?![-+]?\s*(?:include|extends|call)\b).*?%\})+/;
const BRANCH = /\{%[-+]?\s*(if|elif|else|endif|for|endfor)\b(.*?)[-+]?%\}/g;
const BINDS = /\{%[-+]?\s*(?:(?:set|with)\s([^=%]*)|for\s(.*?)\sin\b|macro\s([^%]*))/g;

/** An open `if` or `for`: the tests of its earlier branches, and that of the current one. No lookup knows the test `_`. */
interface Open {
  readonly passed: readonly string[];
  readonly test: string | undefined;
}

export function readTemplateLines(template: string, read: LineReader): void {
  const text = template
    .replace(/\{#[^]*?(#\}|$)/g, '')
    .replace(/\{[{%][^]*?([}%]\}|$)/g, (tag) => (tag.includes('\n') ? tag.replace(/\r?\n/g, ' ') : tag));
  const bound = text.includes('{%') ? Array.from(text.matchAll(BINDS), (match) => match.slice(1).join()) : [];
  const own = new Set(bound.join().match(/\w+/g));
  const usesOwn = (part: string): boolean =>
    own.size > 0 && (part.match(/\w+/g)?.some((word) => own.has(word)) ?? false);

  const open: Open[] = [];
  const take = (tags: string): void => {
    for (const [, word, written = ''] of tags.matchAll(BRANCH)) {
      const test = usesOwn(written) ? '_' : written.trim();
      if (word === 'if' || word === 'for') {
        open.push({ passed: [], test: word === 'if' ? test : undefined });
        continue;
      }
      const { passed = [], test: last = '_' } = open.pop() ?? {};
      if (word === 'elif' || word === 'else')
        open.push({ passed: [...passed, last], test: word === 'elif' ? test : undefined });
    }
  };
  let below: string | undefined;
  text.split(text.includes('\r') ? /\r\n?|\n/ : '\n').forEach((line) => {
    if (!line.includes('{%')) return read(line.trimEnd(), below, usesOwn);
    const [leading = '', indent = ''] = LEADING_TAGS.exec(line) ?? [];
    take(leading);
    const condition = conditionOf(open);
    take(line.slice(leading.length));
    below = conditionOf(open);
    read((indent + line.slice(leading.length)).trimEnd(), condition, usesOwn);
  });
}

/** No real template nests deeper, and each line would repeat all the tests above it. */
const MOST_TESTS = 20;

function conditionOf(open: readonly Open[]): string | undefined {
  if (open.length > MOST_TESTS || open.some(({ passed }) => passed.length > MOST_TESTS)) return '_';
  const tests = open.flatMap(({ passed, test }) => [
    ...passed.map((each) => `not (${each})`),
    ...(test ? [`(${test})`] : []),
  ]);
  return tests.length > 0 ? tests.join(' and ') : undefined;
}
