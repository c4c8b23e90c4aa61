import type { Changes } from '../coverage/baseline.js';
import { isGap } from '../coverage/summary.js';
import type { Coverage, Reason, Summary, TaskRow } from '../coverage/types.js';
import type { OutlineNode } from '../graph/outline.js';
import { groupBy, unique } from '../source/maps.js';
import { REMEDIES } from './remedies.js';
import { count, figure } from './terminal.js';

/** What the formats of `scan` are made from. */
export interface ScanView {
  readonly coverage: Coverage;
  readonly changes?: Changes;
  /** What a CSV has one row for. */
  readonly by?: 'task' | 'module';
  outline(): OutlineNode[];
}

export function headlineOf({ tasks, covered, exempt, percent }: Summary): string {
  if (percent === null) return tasks === 0 ? 'No tasks were found.' : 'No task needs a query: all are exempt.';
  return `${percent}% covered: AWX will see ${figure(covered)} of the ${count(tasks - exempt, 'task that needs', 'tasks that need')} a query.`;
}

export interface Fix {
  readonly tasks: number;
  readonly reason: Reason;
  /** The module or collection that it is about. */
  readonly subject: string;
  readonly advice: string;
  /** A command to run or text to add. */
  readonly snippet: string | null;
}

/** The changes that would each cover the most tasks. */
export function topFixes({ tasks, source }: Coverage, most: number): Fix[] {
  const subjectOf = ({ reason, detail, module, action }: TaskRow): string =>
    (reason === 'collection-missing' && /collection (\S+)/.exec(detail ?? '')?.[1]) || (module ?? action ?? '');
  const groups = [
    ...groupBy(
      tasks.filter(({ status }) => isGap(status)),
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
      const draft =
        collection === source.collection
          ? `playgraph generate . --module ${subject} --write`
          : `playgraph generate ${collection} --module ${subject}`;
      const snippets: Partial<Record<Reason, string>> = {
        'no-query': draft,
        'no-compatible-version': `playgraph generate ${collection} --external`,
        'collection-missing': `ansible-galaxy collection install ${subject}`,
        'query-broken': 'playgraph check --only queries',
        'reported-as-action': `${task.reportedAs}:\n  query: …`,
      };
      // A name from the source goes into a command only if a shell would take it as one word.
      const snippet = /^[\w.]+$/.test(subject) ? snippets[reason] : undefined;
      const places = unique(group.map(({ file, line }) => `${file}:${line}`))
        .slice(0, 2)
        .join(', ');
      const leads: Partial<Record<Reason, string>> = {
        'no-query': `Give it a query. This drafts one:`,
        'collection-missing': 'Install the collection, or give its place with --collections-path, and scan again:',
      };
      const advice = snippet ? (leads[reason] ?? REMEDIES[reason]) : `${REMEDIES[reason]} See ${places}.`;
      return { tasks: group.length, reason, subject, advice, snippet: snippet ?? null };
    });
}
