// The lines of a Jinja template, each with the conditions under which it is rendered.

export interface TemplateLine {
  /** Without the tags that it starts with. */
  readonly text: string;
  /** A Jinja expression. Undefined if the line is always rendered. */
  readonly condition: string | undefined;
}

const LEADING_TAGS = /^(\s*)(?:\{%(?![-+]?\s*(?:include|extends|call)\b).*?%\})+/;
const BRANCH = /\{%[-+]?\s*(if|elif|else|endif|for|endfor)\b(.*?)[-+]?%\}/g;
const BINDS = /\{%[-+]?\s*(?:(?:set|with)\s([^=%]*)|for\s(.*?)\sin\b|macro\s([^%]*))/g;

/** An open `if` or `for`: the tests of its earlier branches, and that of the current one. No lookup knows the test `_`. */
interface Open {
  readonly passed: readonly string[];
  readonly test: string | undefined;
}

/** The lines, and whether some text uses a variable that the template sets itself, and so hides the task's. */
export function templateLines(template: string): { lines: TemplateLine[]; usesOwn: (text: string) => boolean } {
  const text = template
    .replace(/\{#[^]*?(#\}|$)/g, '')
    .replace(/\{[{%][^]*?([}%]\}|$)/g, (tag) => tag.replace(/\r?\n/g, ' '));
  const own = new Set(Array.from(text.matchAll(BINDS), (match) => match.slice(1).join().match(/\w+/g) ?? []).flat());
  const usesOwn = (part: string): boolean => part.match(/\w+/g)?.some((word) => own.has(word)) ?? false;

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
  const lines = text.split(/\r\n?|\n/).map((line): TemplateLine => {
    if (!line.includes('{%')) return { text: line.trimEnd(), condition: below };
    const [leading = '', indent = ''] = LEADING_TAGS.exec(line) ?? [];
    take(leading);
    const condition = conditionOf(open);
    take(line.slice(leading.length));
    below = conditionOf(open);
    return { text: (indent + line.slice(leading.length)).trimEnd(), condition };
  });
  return { lines, usesOwn };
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
