import { bypassSentenceOf } from '../../bypass-advice.js';
import { badge, breakable, count, facts, h, type Child } from './dom.js';
import { link, named } from './links.js';
import { data, nameOf, placeOf, sources, stored, tasksOfSource, type Task } from './model.js';
import { folders, isOnlyPossible, playbooks, stepTo, wayTo, type Playbook } from './reach.js';
import { fixesOf } from './sources.js';
import { paper, state } from './state.js';

const MOST_WAYS = 10;

/** The tasks that the address names. A line in flow style may hold several. */
export function chosenTasks(): Task[] {
  const [place, source] = [state().get('task'), sources.get(state().get('of') ?? '')];
  return place === null ? [] : (source ? tasksOfSource(source) : stored).filter((task) => placeOf(task) === place);
}

export function taskDetails(task: Task): Child[] {
  const { file, line, caller, source, kind } = task;
  const { module, action = module, reportedAs = module, redirects = [], reason, bypass, unknownArgument } = kind;
  const base = source ? source.fileUrl : data.fileUrl;
  const url = base && !/^(@|\.\.)/.test(file) && `${base}${file.split('/').map(encodeURIComponent).join('/')}#L${line}`;
  const names = [...new Set([action, ...redirects, module ?? 'not found'])].filter(Boolean);
  const list = facts([
    ['Status', badge(kind.status), ' ', kind.detail],
    [
      'What to do',
      reason && data.remedies[reason],
      bypass && ` No query can see what it does with ${bypass.tool}. ${bypassSentenceOf(bypass)}`,
    ],
    ['Depends on', unknownArgument && `The argument ${unknownArgument}, whose value is not known.`],
    ['Accepted because', kind.accepted],
    ['Where', url ? h('a', { href: url, rel: 'noreferrer', class: 'name' }, placeOf(task)) : breakable(placeOf(task))],
    ['Judged as called at', caller && breakable(caller)],
    ['In', source && named(source.name, { view: 'tasks', source: source.key })],
    [
      'Module',
      names.join(' → '),
      reportedAs && reportedAs !== module && `. Job events report it as ${reportedAs}.`,
      data.routes && module && [' ', link({ text: 'Show in the graph', to: { view: 'graph', module } })],
    ],
    ['Need', kind.need ?? 'Not known'],
    ['Query', kind.query ?? 'None'],
  ]);
  const isOfQuery = /^(no-query|query-broken|query-unproven|collection-missing)$/.test(reason ?? '');
  return [
    h('h2', {}, nameOf(task)),
    list,
    ...(data.routes ? waysTo(task) : []),
    ...(source && isOfQuery ? fixesOf(source) : []),
  ];
}

/** The way from each playbook: first from those that the list is about, and the certain before the possible. */
function waysTo(task: Task): Child[] {
  const inScope = new Set([
    playbooks.get(state().get('playbook') ?? ''),
    ...(folders.get(state().get('folder') ?? '') ?? []),
  ]);
  const rank = (playbook: Playbook): number => (inScope.has(playbook) ? 0 : 2) + Number(isOnlyPossible(playbook, task));
  const reaching = [...playbooks.values()]
    .filter(({ tasks }) => tasks.includes(task))
    .sort((a, b) => rank(a) - rank(b));
  if (reaching.length === 0) return [h('h3', {}, 'No playbook is known to reach it')];
  const ways = reaching.map((playbook) => wayFrom(playbook, task));
  const rest = ways.splice(paper.isPrinting ? Infinity : MOST_WAYS);
  return [
    h('h3', {}, `Reached from ${count(reaching.length, 'playbook')}`),
    ...ways,
    rest.length > 0 && h('details', {}, h('summary', {}, count(rest.length, 'more playbook')), rest),
  ];
}

function wayFrom(playbook: Playbook, task: Task): HTMLElement {
  const way = wayTo(stepTo(playbook, task));
  const items = way.map(({ unit, isPossible }, index) => {
    const next = way[index + 1];
    const line = next ? next.line : task.line;
    // A role has no lines of its own: its calls are in its files.
    const words = unit.type === 'role' ? `role ${unit.file}` : `${unit.file}${line ? `:${line}` : ''}`;
    const isGuess = next?.isPossible && !isPossible;
    return h('li', {}, breakable(words), isGuess && h('span', { class: 'soft' }, ' names what it calls by a variable'));
  });
  const { file } = playbook.unit;
  return h(
    'div',
    { class: 'way' },
    h(
      'p',
      {},
      named(file, { view: 'tasks', playbook: file }),
      ' ',
      isOnlyPossible(playbook, task) && h('span', { class: 'tag' }, 'only possible'),
      task.kind.possible && h('span', { class: 'soft' }, ' One of its tags is a variable.'),
    ),
    h('ol', {}, items),
  );
}
