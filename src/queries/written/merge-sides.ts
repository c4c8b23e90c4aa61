// Two branches that each ran `cover` conflict in the written collection, if only in its version. This makes one file of
// their sides, and loses no text that a user wrote on either.
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../base/maps.js';
import { mergeBaseOf } from '../../source/git-history.js';
import { parseYaml } from '../../yaml/parse.js';
import { asText, dig, toExactJson, type Value } from '../../yaml/values.js';
import { checksumOf, writtenQueryOf, type WrittenQuery } from './entries.js';
import {
  commentedOut,
  commentsMissingFrom,
  joinMapping,
  splitMapping,
  withEntry,
  type EntryText,
} from './mapping-text.js';

/** One side's entry for a key. */
interface Candidate extends EntryText {
  readonly value: Value | undefined;
  /** Whether the side left it as it was before the branches parted. */
  readonly isUnchanged: boolean;
}

export interface MergedQueries {
  readonly text: string;
  /** For each key that the sides gave different queries: one that no longer applies. */
  readonly displaced: ReadonlyMap<string, WrittenQuery>;
}

const SET_ASIDE = '# The other side of a merge had this:\n';

/** Of two queries for one key, a change goes before what it changed, a user's before ours, and else the first side's. */
export function mergeQueries(sides: readonly string[], path: string): MergedQueries {
  const displaced = new Map<string, WrittenQuery>();
  const queryOf = ({ value }: Candidate): WrittenQuery => writtenQueryOf(value, asText(dig(value, 'query')) ?? '');
  const text = mergeMappings(sides, path, '\n', (candidates) => {
    const rejected = candidates.flatMap((each) => queryOf(each).rejected ?? []);
    const rankOf = (candidate: Candidate): number => {
      const { origin, program, rejected: own = [] } = queryOf(candidate);
      const flaws = [candidate.isUnchanged, origin !== 'user', rejected.includes(checksumOf(program)), !program];
      return [...flaws, own.length === 0].reduce((rank, flaw) => rank * 2 + Number(flaw), 0);
    };
    const [winner, ...others] = candidates.toSorted((a, b) => rankOf(a) - rankOf(b)) as [Candidate, ...Candidate[]];
    const losers = others.filter((each) => !each.isUnchanged && queryOf(each).program !== queryOf(winner).program);
    for (const loser of losers) displaced.set(loser.key, queryOf(loser));
    // An entry of ours is a user's text too once it has a key of theirs.
    const isUsers = (each: Candidate): boolean =>
      (queryOf(each).origin === 'user' && losers.includes(each)) || hasOtherKeys(each, winner);
    return [winner, others.filter((each) => !each.isUnchanged && isUsers(each))];
  });
  return { text, displaced };
}

function hasOtherKeys({ value }: Candidate, winner: Candidate): boolean {
  return Object.entries(toExactJson(value) ?? {}).some(
    ([key, item]) => !/^(query$|playgraph)/.test(key) && !isDeepStrictEqual(item, toExactJson(dig(winner.value, key))),
  );
}

/** For `galaxy.yml` and `meta/runtime.yml`. The name and the version are set afterwards. */
export function mergeSettings(sides: readonly string[], path: string): string {
  return mergeMappings(sides, path, '', (candidates) => {
    const changed = candidates.filter(({ isUnchanged }) => !isUnchanged);
    const [winner = candidates[0] as Candidate, ...others] = changed;
    return [winner, /^(name|version)$/.test(winner.key) ? [] : others];
  });
}

/** @param choose From a key's different entries, gives the one to take and those to keep as comments. */
function mergeMappings(
  sides: readonly string[],
  path: string,
  gap: string,
  choose: (candidates: readonly Candidate[]) => [Candidate, readonly Candidate[]],
): string {
  const base = mergeBaseOf(path);
  const original = base === undefined ? undefined : parseYaml(base).value;
  const isSame = (a: Value | undefined, b: Value | undefined): boolean =>
    isDeepStrictEqual(toExactJson(a), toExactJson(b));
  const mappings = sides.map(splitMapping);
  const all = mappings.flatMap(({ entries }, side) => {
    const whole = parseYaml(sides[side] ?? '').value;
    return entries.map((entry): Candidate => {
      // A key may stand twice after a merge without conflict, and an alias can't be read without its anchor.
      const value = dig(parseYaml(entry.text).value ?? whole, entry.key);
      const before = dig(original, entry.key);
      return { ...entry, value, isUnchanged: before !== undefined && isSame(value, before) };
    });
  });
  let entries: EntryText[] = [];
  for (const [key, given] of groupBy(all, (each) => each.key)) {
    const distinct = given.filter((each, at) => given.findIndex(({ value }) => isSame(value, each.value)) === at);
    const [winner, setAside] = choose(distinct);
    const comments = setAside.map(({ text }) => SET_ASIDE + commentedOut(text.trimEnd().split('\n')));
    const entry = { key, text: comments.join('') + winner.text };
    const isInFirst = mappings[0]?.entries.some((each) => each.key === key);
    entries = isInFirst || gap === '' ? [...entries, entry] : withEntry(entries, entry, gap);
  }
  const text = joinMapping({ head: mappings[0]?.head ?? '', entries });
  return text + commentsMissingFrom(text, sides.join('\n'));
}
