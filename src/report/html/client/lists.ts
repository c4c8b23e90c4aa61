import { bypassSentenceOf } from '../../bypass-advice.js';
import { shareInWords } from '../../sentences/share.js';
import { badge, h, STATUSES, type Child } from './dom.js';
import { above, below, data, fileOf, tasks, units, type Task } from './model.js';
import { linkTo, state } from './state.js';
import { table } from './table.js';

const link = (values: Record<string, string>, text: Child): HTMLElement => h('a', { href: linkTo(values) }, text);
const keyOf = ({ file, line }: Task): string => `${file}:${line}`;

function reasonOf({ reason, bypass, accepted }: Task): string {
  return [reason, bypass && `bypass:${bypass.tool}`, accepted && 'accepted'].filter(Boolean).join(', ');
}

export function playbooks(): HTMLElement[] {
  type Row = (typeof data.playbooks)[number];
  const rows = data.playbooks.toSorted(
    (a, b) => b.summary.tasks - b.summary.exempt - (a.summary.tasks - a.summary.exempt),
  );
  return table<Row>(
    'playbooks',
    rows,
    [
      {
        title: 'Playbook',
        value: ({ file }) => file,
        cell: ({ file }) => link({ view: 'tasks', playbook: file }, file),
      },
      {
        title: 'Share covered',
        value: ({ summary }) => summary.percent ?? -1,
        cell: ({ summary }) => shareInWords(summary) ?? 'none needed',
      },
      ...STATUSES.map((status) => ({ title: status, value: ({ summary }: Row) => summary[status] })),
    ],
    ({ summary }, status) => summary[status] > 0,
  );
}

export function modules(): HTMLElement[] {
  const rows = data.modules.toSorted(
    (a, b) => Number(a.status === 'exempt') - Number(b.status === 'exempt') || b.tasks - a.tasks,
  );
  return table(
    'modules',
    rows,
    [
      { title: 'Module', value: ({ fqcn }) => fqcn, cell: ({ fqcn }) => link({ view: 'graph', module: fqcn }, fqcn) },
      { title: 'Status', value: ({ status }) => status, cell: ({ status }) => badge(status) },
      {
        title: 'Tasks',
        value: (row) => row.tasks,
        cell: (row) => link({ view: 'tasks', module: row.fqcn }, row.tasks),
      },
      { title: 'Why', value: ({ detail, query }) => detail ?? (query ? `${query.match} ${query.origin} query` : '') },
      { title: 'Need', value: ({ need }) => `${need.kind}: ${need.because}` },
    ],
    (row, status) => row.status === status,
  );
}

export function problems(): HTMLElement[] {
  return table('problems', data.diagnostics, [
    { title: 'Where', value: ({ file, line }) => (line ? `${file}:${line}` : file) },
    { title: 'Severity', value: ({ severity }) => severity },
    { title: 'Problem', value: ({ message }) => message },
  ]);
}

export function taskList(): HTMLElement[] {
  const [playbook, module, chosen] = ['playbook', 'module', 'task'].map((key) => state().get(key));
  const reached = playbook ? below(units.get(`playbook:${playbook}`)) : undefined;
  const rows = tasks
    .filter((task) => (!reached || reached.has(fileOf(task))) && (!module || task.module === module))
    .sort((a, b) => Number(a.status === 'exempt') - Number(b.status === 'exempt'));
  const scope = playbook ?? module;
  // The address is read at the click, so that the search and filter stay as they are.
  const open = (task: Task): HTMLElement => {
    const click = (event: MouseEvent): void =>
      (event.currentTarget as HTMLElement).setAttribute(
        'href',
        linkTo({ ...Object.fromEntries(state()), task: keyOf(task) }),
      );
    return h('a', { href: linkTo({ view: 'tasks', task: keyOf(task) }), click }, task.name?.trim() || '(unnamed)');
  };
  return [
    ...tasks
      .filter((task) => keyOf(task) === chosen)
      .slice(0, 5)
      .map(details),
    ...(scope
      ? [
          h(
            'p',
            {},
            `Only the tasks of ${scope}. `,
            link({ view: 'tasks' }, 'Show all'),
            module && ' · ',
            module && link({ view: 'graph', module }, 'Show its paths'),
          ),
        ]
      : []),
    ...table(
      'tasks',
      rows,
      [
        { title: 'Task', value: ({ name }) => name ?? '', cell: open },
        { title: 'Status', value: ({ status }) => status, cell: ({ status }) => badge(status) },
        { title: 'Reason', value: reasonOf },
        { title: 'Module', value: (task) => task.module ?? task.action ?? '' },
        { title: 'Where', value: ({ file, line }) => `${file}:${String(line).padStart(7)}`, cell: keyOf },
      ],
      (task, status) => task.status === status,
      (task) =>
        `${keyOf(task)} ${task.reason === 'collection-missing' ? task.detail : ''} ${task.bypass?.instead ?? task.bypass?.uncountable?.module ?? ''}`,
    ),
  ];
}

function details(task: Task): HTMLElement {
  const { file, line, action, module, reportedAs, redirects, query, reason, bypass } = task;
  const need = data.modules.find(({ fqcn }) => fqcn === module)?.need;
  const url =
    data.fileUrl && !/^(@|\.\.)/.test(file)
      ? `${data.fileUrl}${file.split('/').map(encodeURIComponent).join('/')}#L${line}`
      : null;
  const installed = data.collections.find(({ name }) => module?.startsWith(`${name}.`))?.version;
  const why =
    query?.origin === 'embedded'
      ? "It is a collection's own file, which goes before any external one."
      : `The collection has no file of its own, and ${query?.version} is the highest external version that serves ${installed ?? 'the installed one'}.`;
  const callers = [...above([fileOf(task)])].filter(({ type }) => type === 'playbook');
  const steps = [...new Set([action, ...redirects, module ?? 'not found'])].join(' → ');
  const rows: [string, ...Child[]][] = [
    ['Status', badge(task.status), task.detail, reason && ` ${data.remedies[reason]}`],
    ...(task.accepted ? [['Accepted because', task.accepted] satisfies [string, Child]] : []),
    ['Where', url ? h('a', { href: url, rel: 'noreferrer' }, keyOf(task)) : keyOf(task)],
    [
      'Resolved',
      steps,
      reportedAs && `. Job events name ${reportedAs}.`,
      module && ' ',
      module && link({ view: 'graph', module }, 'Show in the graph'),
    ],
    [
      'Need',
      need ? `${need.kind}: ${need.because}` : 'Not known',
      bypass && ` No query can see what it does with ${bypass.tool}.`,
      bypass && ` ${bypassSentenceOf(bypass)}`,
    ],
    ['Query', query ? `The ${query.match} key ${query.key} in ${query.file}:${query.line}. ${why}` : 'None'],
    [
      'Reached by',
      ...callers
        .slice(0, 30)
        .flatMap(({ name }, index) => [index > 0 && ', ', link({ view: 'tasks', playbook: name }, name)]),
      callers.length === 0 && 'No playbook',
      callers.length > 30 && ` and ${callers.length - 30} more`,
    ],
  ];
  const close = link({ ...Object.fromEntries(state()), task: '' }, 'Close');
  return h(
    'section',
    { tabindex: -1, 'data-focus': '', 'aria-label': 'Task details' },
    h('h2', {}, task.name?.trim() || '(unnamed)'),
    h('dl', {}, ...rows.flatMap(([term, ...content]) => [h('dt', {}, term), h('dd', {}, ...content)])),
    close,
  );
}
