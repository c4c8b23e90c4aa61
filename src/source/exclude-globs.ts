import { PlaygraphError } from '../base/errors.js';
import { onDemand } from '../base/package.js';

const picomatch = onDemand<typeof import('picomatch')>('picomatch');

/** Braces, groups and negation, which are left to picomatch. */
const EXTENDED = /[{(\\|]|^!|\[[^\]]*(\[|\/|$)/;
const MOST = { stars: 3, groups: 6 };

/** Whether a path from the source's root is left out. */
export function excluderOf(patterns: readonly string[]): (path: string) => boolean {
  const matchers = patterns
    .flatMap(globsOf)
    .map((glob) => (EXTENDED.test(glob) ? extendedMatcher(glob) : plainMatcher(glob)));
  return (path) => matchers.some((isMatch) => isMatch(path));
}

/** As in .gitignore: a pattern without a slash matches at any depth, and a folder's match covers what it holds. */
function globsOf(pattern: string): string[] {
  const trimmed = pattern.replace(/(?<!\/)\/+$/, '');
  const glob = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
  return [glob, `${glob}/**`];
}

/** picomatch makes one regular expression, whose time multiplies with each star and group. So those are bounded. */
function extendedMatcher(glob: string): (path: string) => boolean {
  const names = glob.replace(/^\*\*\/|\/\*\*$/g, '').split('/');
  const countIn = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const isTooMany =
    names.some((name) => countIn(name, /\*+|\+/g) > MOST.stars) ||
    names.filter((name) => name === '**').length > MOST.stars - 1 ||
    countIn(glob, /\*+|\+/g) > MOST.groups + 2 ||
    countIn(glob, /[{(]/g) > MOST.groups ||
    /\)[+{]|[*+]\([^)]*[*+?|(]/.test(glob);
  if (!isTooMany) return picomatch()(glob, { dot: true });
  throw new PlaygraphError(
    `The exclude pattern ${names.join('/').slice(0, 100)} is over the limit: with { } or ( ) it may have at most ${MOST.stars} stars in a name and ${MOST.groups} groups, none of which repeats a choice. Write it as several patterns.`,
  );
}

/** `*`, `**`, `?` and `[ ]`, in time that grows only with the pattern's length times the path's. */
function plainMatcher(glob: string): (path: string) => boolean {
  const names = glob.split('/').map((name) => {
    const letters = (name.match(/\[[!^]?\]?[^\]]*\]|./gsu) ?? []).map(letterMatcher);
    return name === '**' ? ANY : (text: string): boolean => text === name || fits(letters, [...text]);
  });
  return (path) => fits(names, path.split('/'));
}

/** Stands for any number of items. */
const ANY = Symbol('any');
type Step = typeof ANY | ((item: string) => boolean);

function letterMatcher(written: string): Step {
  if (written === '*') return ANY;
  if (written === '?') return () => true;
  if (!/^\[.+\]$/s.test(written)) return (letter) => letter === written;
  const isNegated = /^\[[!^]./s.test(written);
  const ranges = [...written.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return (letter) => ranges.some(([, from = '', to = from]) => from <= letter && letter <= to) !== isNegated;
}

/** On a mismatch only the last `ANY` takes one item more, which finds a match if there is one. */
function fits(steps: readonly Step[], items: readonly string[]): boolean {
  let [step, item, lastAny, taken] = [0, 0, -1, 0];
  while (item < items.length) {
    const next = steps[step];
    if (next === ANY) [lastAny, taken] = [step++, item];
    else if (next?.(items[item] ?? '')) [step, item] = [step + 1, item + 1];
    else if (lastAny >= 0) [step, item] = [lastAny + 1, ++taken];
    else return false;
  }
  return steps.slice(step).every((each) => each === ANY);
}
