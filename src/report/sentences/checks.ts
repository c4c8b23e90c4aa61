// The outcome of holding a job's replay against the controller's rows, in words.
import type { CheckCause } from '../../awx/controller/check-cause.js';
import type { WrittenCollection } from '../../queries/written/identify.js';
import { count, figure, firstFew } from '../terminal.js';

export interface CheckDetails {
  /** The nodes that the job's queries give. */
  readonly predicted?: number;
  readonly hasRows?: boolean;
  readonly lacksSome?: boolean;
  readonly hasOthers?: boolean;
  readonly missing?: readonly string[];
  readonly extra?: readonly string[];
  readonly written?: WrittenCollection | null;
  /** Why the replay expects the job to lose all its nodes. */
  readonly lost?: string;
  readonly keptDays?: number;
  readonly message?: string;
}

const MOST_NAMES = 3;
const OTHER_QUERIES =
  "The controller probably ran different queries from those that playgraph used. The image's tag may now point to another image, the controller may have kept older queries for the same collection version, or it may have queries of its own in redhat.indirect_accounting.";

const CAUSES: Readonly<Record<CheckCause, (details: CheckDetails) => string>> = {
  'counting-off': ({ message }) => `Counting is switched off. ${message}`,
  'broken-collection': ({ lost }) => `An installed collection is broken. ${lost}`,
  'other-version': ({ written }) =>
    `The job saw another version of ${written?.name} than ${written?.version}, probably an older one. Sync the project, and remove any other copy of that collection from the image and the requirements.`,
  'collection-not-seen': ({ written }) =>
    `The job did not see ${written?.name}, which cover wrote. Commit it, sync the project, and run cover again to put it on the path of this playbook.`,
  'no-collections-listed': () =>
    "The job has no list of its collections, so either counting was switched off when it ran, or a broken collection stopped the callback that makes the list. Look for a warning at the end of the job's output.",
  'not-counted': () =>
    'The controller never finished counting this job, as happens when some of its events were not saved. Its log may say why.',
  'no-rows': () =>
    "Either counting was switched off when it ran, or the controller ran a query that makes the job lose all its nodes, such as one that gives two nodes the same name. The controller's log has any such error.",
  'other-names': () => OTHER_QUERIES,
  'extra-rows': ({ lost }) => (lost ? `playgraph expected this job to lose all its nodes. ${lost}` : OTHER_QUERIES),
  'not-gathered': () =>
    "The controller has stored nodes for this job, so metrics-utility probably gathered that day's data before they were stored. Gather that day again.",
  'job-unknown': () =>
    'The controller does not list this job: it was deleted, or the login may not see it. Its nodes are not in the count.',
  'filters-refused': () =>
    "The controller refuses the API filters with which playgraph asks about stored nodes. It may be too old to count nodes. Check against metrics-utility's files with --audit instead.",
  'rows-expired': ({ keptDays = 0 }) =>
    `The controller deletes stored nodes after ${count(keptDays, 'day')}, so their absence proves nothing. Check against metrics-utility's files with --audit instead.`,
  'job-deleted': () =>
    "The controller no longer lists this job, and its stored nodes were deleted with it. Check against metrics-utility's files with --audit instead.",
  pending: () => 'The controller has not counted this job yet. Try again later.',
  'not-replayed': () => 'The job could not be replayed in full, so there is no prediction to check.',
  'no-answer': ({ message }) => `The controller could not be asked. ${message}`,
};

export function checkInWords(cause: CheckCause, details: CheckDetails): string {
  return [...findingsIn(details), CAUSES[cause](details)].join(' ');
}

function findingsIn({ hasRows, lacksSome, hasOthers, predicted, missing = [], extra = [] }: CheckDetails): string[] {
  const such = (names: readonly string[]): string => (names.length > 0 ? `: ${firstFew(names, MOST_NAMES)}` : '');
  if (hasRows === false)
    return [`The queries give ${count(predicted ?? missing.length, 'node')}, but no stored node was found.`];
  return [
    ...(lacksSome ? [`Not every predicted node was stored${such(missing)}.`] : []),
    ...(hasOthers ? [`The controller stored a node that was not predicted${such(extra)}.`] : []),
  ];
}

/** What an agreement through the controller's filters leaves open. Null if nothing. */
export function sampleInWords(asked: number, nodes: number, knowsOfOthers: boolean): string | null {
  const limits = [
    ...(asked < nodes ? [`The controller was asked for ${figure(asked)} of its ${count(nodes, 'name')}.`] : []),
    ...(knowsOfOthers ? [] : ['An extra stored node would show only with --audit.']),
  ];
  return limits.join(' ') || null;
}
