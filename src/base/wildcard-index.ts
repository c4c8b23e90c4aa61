// Matching many patterns against many texts, without trying each on each. A text that fits a pattern holds every run of
// four letters that the pattern has, so the rarest of those runs leaves few to try.
import { remember, unique } from './maps.js';
import { HOLE, matches, type Pattern } from './wildcards.js';

const RUN = 4;
/** Up to this many items are simply tried. */
const FEW = 32;

function runsOf(text: Pattern): string[] {
  return `\n${text}\n`
    .split(HOLE)
    .flatMap((part) => Array.from({ length: part.length - RUN + 1 }, (_, at) => part.slice(at, at + RUN)));
}

function byRun(lists: readonly (readonly string[])[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  lists.forEach((texts, index) => {
    for (const run of new Set(texts.flatMap(runsOf))) remember(positions, run, () => []).push(index);
  });
  return positions;
}

function rarestRun(pattern: Pattern, positions: ReadonlyMap<string, readonly number[]>): string | undefined {
  const sizeOf = (run: string): number => positions.get(run)?.length ?? 0;
  return runsOf(pattern).sort((a, b) => sizeOf(a) - sizeOf(b))[0];
}

/** Gives a function that finds the items with a text that fits a pattern, in their order. */
export function textSearch<T>(items: readonly T[], textsOf: (item: T) => readonly string[]): (pattern: Pattern) => T[] {
  let positions: Map<string, number[]> | undefined;
  let searches = 0;
  return (pattern) => {
    // The index costs as much as a few dozen searches.
    if (items.length > FEW && ++searches > FEW) positions ??= byRun(items.map(textsOf));
    const run = positions && rarestRun(pattern, positions);
    const tried = run === undefined ? items : (positions?.get(run) ?? []).map((index) => items[index] as T);
    return tried.filter((item) => textsOf(item).some((text) => matches(pattern, text)));
  };
}

/** Gives a function that finds the items with a pattern that a text fits, in their order. */
export function patternSearch<T>(
  items: readonly T[],
  patternsOf: (item: T) => readonly Pattern[],
): (text: string) => T[] {
  const fits = (text: string) => (item: T) => patternsOf(item).some((pattern) => matches(pattern, text));
  if (items.length <= FEW) return (text) => items.filter(fits(text));
  const positions = byRun(items.map(patternsOf));
  const filed = new Map<string | undefined, number[]>();
  items.forEach((item, index) => {
    for (const pattern of patternsOf(item)) remember(filed, rarestRun(pattern, positions), () => []).push(index);
  });
  return (text) =>
    unique([undefined, ...runsOf(text)].flatMap((run) => filed.get(run) ?? []))
      .sort((a, b) => a - b)
      .map((index) => items[index] as T)
      .filter(fits(text));
}
