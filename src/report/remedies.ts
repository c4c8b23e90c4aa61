import { groupBy, unique } from '../base/maps.js';
import { isGap } from '../coverage/summary.js';
import type { Coverage, Reason, TaskRow } from '../coverage/types.js';
import { coverAdviceOf, isGivenByName, type CoverageView } from './coverage-view.js';
import { INSTALL_COLLECTION } from './sentences/jobs.js';

/** What to do about each reason. */
export const REMEDIES: Readonly<Record<Reason, string>> = {
  'reported-as-action':
    "In the query file, put the query under the action plugin's name, or under namespace.collection.*.",
  'action-keyword': 'Call the module directly, without action: or local_action:, or run a later ansible-core.',
  'no-log': 'Drop no_log if the result holds no secret, or follow the task with an _info task.',
  'fire-and-forget':
    "Set poll above 0, or add an _info task after the async job has finished. An async_status task does not help, since AWX does not run the module's query on its result.",
  'query-broken': 'Run playgraph cover to replace the query, or fix it yourself; playgraph check shows the fault.',
  'result-unnamed':
    'No query can count such a task. To get the resource counted, add a task whose result names it, such as an _info task.',
  'no-invocation': 'Run playgraph cover --inject-invocation, or give the release that you run with --ansible-core.',
  'nodes-merge':
    'Write a query that puts the cluster or server in each node name. If those addresses are all the same cluster or server, list the tasks under accept: in .playgraph.yml.',
  'listing-fails': 'Fix or remove the broken collection. Until then no job that has it installed stores a node.',
  'no-query': 'playgraph cover writes the query, or says why it cannot and what to do.',
  'no-compatible-version': "Add an external query file for the collection's installed major version.",
  'local-module': 'Move the module into a collection, and give it a query.',
  'collection-missing': INSTALL_COLLECTION,
  'collection-broken': "Fix the collection's meta/runtime.yml, or install a release in which that file is sound.",
  'module-missing': "Check the name, the task's collections list and the collection's version.",
  'module-removed': 'Replace the module, or give the release that you run with --ansible-core.',
  'templated-action': 'Write the name of the module in the task, in place of the variable.',
  'templated-keyword':
    'Write a fixed value for no_log or poll, or make sure that in your jobs no_log is false and poll is above 0.',
  'result-varies': "Run playgraph replay on a job's events to see whether the task gives a node.",
  'query-unproven':
    "Run playgraph cover, which replaces the query if it knows a better one. If it does not, run playgraph replay on a job's events to see whether the task gives a node, and give scan such a result with --samples.",
  'invalid-task': 'Fix the task; Ansible will not load its file.',
  'no-node': 'Nothing to do: the task manages nothing that counts as a node.',
  'inventory-host': 'Nothing to do: AWX already counts the device as an inventory host.',
  'left-out': 'Nothing to do: the count: setting in your config leaves the task out.',
  'test-only': 'Nothing to do: only tests run the task.',
};

export const IF_UNSURE =
  'If the module manages nothing that should count, list it as no-node under need: in .playgraph.yml.';

export interface Remedy {
  /** The tasks that it is for. */
  readonly rows: readonly TaskRow[];
  /** Null for `cover`, which mends several. */
  readonly reason: Reason | null;
  /** The module or collection that it is about. */
  readonly subject: string;
  readonly advice: string;
  /** A command to run or text to add. */
  readonly snippet: string | null;
}

/** The changes that would each cover the most tasks. The gaps that the config accepts call for none. */
export function topRemedies(view: CoverageView, most: number): Remedy[] {
  const { summary, afterCover } = view.coverage;
  const advice = coverAdviceOf(view);
  const ofAccepted = afterCover ? (summary.accepted ?? 0) - (afterCover.summary.accepted ?? 0) : 0;
  const gained = Math.max(0, (afterCover?.summary.covered ?? 0) - summary.covered - ofAccepted);
  const rows = view.coverage.tasks.filter((task) => canBeMended(task) && isMendedByCover(view.coverage, task));
  const first =
    advice && (gained > 0 || ofAccepted === 0)
      ? [{ rows, reason: null, subject: 'The missing queries', advice: advice.lead, snippet: advice.command }]
      : [];
  return [...first, ...remediesBeyondCover(view, most - first.length)];
}

/** Whether `cover` would give a task's module the query that it lacks. */
export function isMendedByCover(
  { afterCover }: Coverage,
  { module, reason }: Pick<TaskRow, 'module' | 'reason'>,
): boolean {
  const isOfQuery = /^(no-query|no-compatible-version|query-broken|query-unproven|reported-as-action)$/.test(
    reason ?? '',
  );
  return isOfQuery && afterCover?.modules.includes(module ?? '') === true;
}

const canBeMended = ({ status, reason, accepted }: TaskRow): boolean =>
  isGap(status) && accepted === undefined && reason !== 'result-unnamed';

export function remediesBeyondCover({ coverage, coverCommand, draftable }: CoverageView, most: number): Remedy[] {
  const { tasks, modules, source } = coverage;
  const subjectOf = (task: TaskRow): string => task.missingCollection ?? task.module ?? task.action ?? '';
  const unsure = new Set(modules.filter(({ need }) => need?.kind === 'unsure').map(({ fqcn }) => fqcn));
  const groups = [
    ...groupBy(
      tasks.filter((task) => canBeMended(task) && !isMendedByCover(coverage, task)),
      (task) => `${task.reason} ${subjectOf(task)}`,
    ).values(),
  ];
  return groups
    .sort((a, b) => b.length - a.length)
    .slice(0, most)
    .map((group) => {
      const task = group[0] as TaskRow;
      const [reason, subject] = [task.reason as Reason, subjectOf(task)];
      const collection = subject.split('.', 2).join('.');
      const isOwn = collection === source.collection;
      const isDraftable = draftable.includes(subject);
      // An installed collection is not written to, so its drafts are printed.
      const [own, write] = isGivenByName(coverage) ? [collection, ''] : ['.', ' --write'];
      const generate = `playgraph generate ${own} ${isDraftable ? `--module ${subject}${write}` : '--missing'}`;
      const snippets: Partial<Record<Reason, string>> = {
        'no-query': isOwn ? generate : `${coverCommand} --dry-run --verbose`,
        'no-compatible-version': `playgraph generate ${collection} --external`,
        'collection-missing': task.missingCollection && `ansible-galaxy collection install ${subject}`,
        'query-broken': 'playgraph check --only queries',
        'reported-as-action': `${task.reportedAs}:\n  query: …`,
      };
      // A name from the source goes into a command only if a shell would take it as one word.
      const snippet = /^[\w.]+$/.test(subject) ? snippets[reason] : undefined;
      const places = unique(group.map(({ file, line }) => `${file}:${line}`))
        .slice(0, 2)
        .join(', ');
      const leads: Partial<Record<Reason, string>> = {
        'no-query': isDraftable
          ? 'The module needs a query. This command drafts one:'
          : 'playgraph cannot write a query for it yet. This command says why, and what to do:',
      };
      const advice = snippet ? (leads[reason] ?? REMEDIES[reason]) : `${REMEDIES[reason]} See ${places}.`;
      const doubt =
        task.status === 'uncovered' && unsure.has(subject) ? `It may need no query. ${IF_UNSURE} Otherwise: ` : '';
      return { rows: group, reason, subject, advice: doubt + advice, snippet: snippet ?? null };
    });
}
