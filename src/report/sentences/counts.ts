// What a count of nodes leaves out or rests on, in words.
import { unique } from '../../base/maps.js';
import { count, firstFew } from '../terminal.js';

const MOST_NAMES = 5;

const BY_REASON: Readonly<Record<string, string>> = {
  'no-query': 'has no query',
  'no-compatible-version': 'has no query for the installed version',
  'no-log': 'ran with no_log, which hides its result',
  'fire-and-forget': 'ran with poll: 0, so its result names no resource',
  'result-too-large': 'gave a result that was too large to keep',
  'result-unnamed': 'gives a result that does not name its resource',
  'no-invocation': "identifies its resource only in the task's arguments, which the results do not include",
  'local-module': 'is not in a collection, so no query can match it',
  'reported-as-action': "is reported under its action plugin's name, which no query matches",
  'action-keyword': 'was called with the action: keyword, so its events do not name the module',
  'query-no-output': 'has a query that outputs nothing for its results',
};

/** What keeps a module's results from being counted. It follows the module's name in a sentence. */
export function lossInBrief(reason: string): string {
  return BY_REASON[reason] ?? `has a query that fails on its results (${reason})`;
}

interface JobOutcome {
  readonly nodes: readonly unknown[];
  readonly lost: { readonly message: string } | null;
  readonly losses: readonly { readonly module: string | null; readonly reason: string }[];
}

/** Why a job stores no node. Null if it stores one, or if it had none to store. */
export function nothingStoredInWords({ nodes, lost, losses }: JobOutcome): string | null {
  const ofModules = losses.filter(({ module }) => module !== null);
  if (lost && nodes.length + ofModules.length > 0) return lost.message;
  if (nodes.length > 0 || ofModules.length === 0) return null;
  const clauses = unique(ofModules.map(({ module, reason }) => `${module} ${lossInBrief(reason)}`));
  return `${clauses.slice(0, MOST_NAMES).join('; ')}${clauses.length > MOST_NAMES ? '; and more' : ''}.`;
}

interface Oddities {
  readonly unreadable: readonly string[];
  readonly numbers: readonly string[];
  readonly merged: readonly string[];
  /** Modules. */
  readonly stopReport: readonly string[];
  readonly dropped: number;
}

export function countNotes({ unreadable, numbers, merged, stopReport, dropped }: Oddities): string[] {
  const some = (names: readonly string[], sentence: (list: string) => string): string[] =>
    names.length > 0 ? [sentence(firstFew(names, MOST_NAMES))] : [];
  return [
    ...some(
      stopReport,
      (list) =>
        `metrics-utility will fail to build any report from these rows, since some have a list or an object among their facts. They come from the queries of ${list}. Run cover, which replaces such queries.`,
    ),
    ...some(
      unreadable.map((name) => JSON.stringify(name)),
      (list) => `The usage report reads some names as missing values, so they are not counted: ${list}.`,
    ),
    ...some(
      numbers,
      (list) =>
        `Some names look like numbers: ${list}. Each counts once here, but the usage report may count one twice or two as one, depending on the other names of the same day.`,
    ),
    ...some(
      merged,
      (list) =>
        `Some nodes have the name of a host that the same job ran on: ${list}. The usage report treats such a node as that inventory host, so it is not counted.`,
    ),
    ...(dropped > 0
      ? [
          `After cover, ${count(dropped, 'name is', 'names are')} no longer counted, since cover replaces a query that counts wrongly. The figure is for a whole period with the new queries; a period that has jobs with both may count both names.`,
        ]
      : []),
  ];
}
