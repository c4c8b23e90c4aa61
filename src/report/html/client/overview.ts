import type { Status } from '../../../coverage/types.js';
import { bypassSentenceOf } from '../../bypass-advice.js';
import { badge, count, h, STATUSES } from './dom.js';
import { data, tasks } from './model.js';
import { picture } from './picture.js';
import { linkTo } from './state.js';

const SHOWN = 10;

export function overview(): HTMLElement[] {
  return [
    ...(picture ? [picture] : []),
    h(
      'div',
      { class: 'cards' },
      fixes(),
      collections(),
      resources(),
      acceptedGaps(),
      bypasses(),
      missing(),
      problems(),
    ),
  ];
}

function fixes(): HTMLElement {
  const items = data.fixes.map(({ tasks: amount, subject, reason, advice, snippet }) =>
    h(
      'li',
      {},
      h(
        'a',
        { href: linkTo({ view: 'tasks', q: reason === null ? 'no-query' : `${subject} ${reason}` }) },
        amount > 0 ? `${subject || reason}: ${count(amount, 'task')}` : subject,
      ),
      h('p', {}, advice),
      snippet && h('pre', {}, snippet),
    ),
  );
  return h(
    'section',
    {},
    h('h2', {}, 'The fixes that cover most'),
    items.length > 0
      ? h('ol', {}, ...items)
      : h('p', {}, data.summary.accepted ? 'Nothing is left to fix but the accepted gaps.' : 'Nothing is left to fix.'),
  );
}

function collections(): HTMLElement {
  const groups = new Map<string, Status[]>();
  for (const { module, status } of tasks.filter((task) => task.status !== 'exempt')) {
    const name = module?.split('.', 2).join('.') ?? 'Unresolved names';
    groups
      .set(name, groups.get(name) ?? [])
      .get(name)
      ?.push(status);
  }
  const sorted = [...groups].sort((a, b) => b[1].length - a[1].length);
  const rows = sorted.slice(0, SHOWN).map(([name, statuses]) => {
    const parts = STATUSES.map((status) => [status, statuses.filter((each) => each === status).length] as const).filter(
      ([, amount]) => amount > 0,
    );
    const width = Math.max(1, (100 * statuses.length) / (sorted[0]?.[1].length ?? 1));
    const label = name.includes('.')
      ? h(
          'a',
          { href: linkTo({ view: 'modules', q: `${name}.` }) },
          name === 'ansible.legacy' ? 'Local modules (ansible.legacy)' : name,
        )
      : h('span', {}, name);
    return h(
      'div',
      { class: 'chart' },
      h('div', {}, label, h('span', {}, ...parts.map((part) => badge(...part)))),
      h(
        'div',
        { class: 'bar', style: `width:${width}%` },
        ...parts.map(([status, amount]) => h('span', { class: status, style: `flex:${amount}` })),
      ),
    );
  });
  const rest = sorted.length > SHOWN ? ` ${sorted.length - SHOWN} smaller ones are under Modules.` : '';
  return h(
    'section',
    {},
    h('h2', {}, 'Tasks by collection'),
    ...rows,
    h(
      'p',
      { class: 'soft' },
      `Exempt tasks touch no node beyond the inventory's hosts or run only in tests, and are left out.${rest}`,
    ),
  );
}

function resources(): HTMLElement {
  const typesOf = new Map(data.modules.map(({ fqcn, deviceTypes }) => [fqcn, deviceTypes]));
  const totals = new Map<string, number>();
  for (const { module, status } of tasks)
    for (const type of status === 'covered' ? (typesOf.get(module ?? '') ?? []) : [])
      totals.set(type, (totals.get(type) ?? 0) + 1);
  const rows = [...totals]
    .sort((a, b) => b[1] - a[1])
    .flatMap(([type, amount]) => [h('dt', {}, type), h('dd', {}, count(amount, 'task'))]);
  return h(
    'section',
    {},
    h('h2', {}, 'Resource types that are reported'),
    rows.length > 0 ? h('dl', {}, ...rows) : h('p', {}, 'None yet: no task reaches a working query.'),
  );
}

function acceptedGaps(): HTMLElement | undefined {
  const all = tasks.filter(({ accepted }) => accepted !== undefined);
  if (all.length === 0) return undefined;
  const rows = all
    .slice(0, SHOWN)
    .flatMap(({ file, line, name, accepted }) => [
      h(
        'dt',
        {},
        h('a', { href: linkTo({ view: 'tasks', task: `${file}:${line}` }) }, name?.trim() || `${file}:${line}`),
      ),
      h('dd', {}, accepted),
    ]);
  const rest = h('p', {}, h('a', { href: linkTo({ view: 'tasks', q: 'accepted' }) }, `Show all ${all.length}`));
  return h('section', {}, h('h2', {}, 'Accepted gaps'), h('dl', {}, ...rows), all.length > SHOWN && rest);
}

function bypasses(): HTMLElement | undefined {
  if (data.bypasses.length === 0) return undefined;
  const rows = data.bypasses.slice(0, SHOWN).flatMap(({ tasks: amount, ...bypass }) => [
    h(
      'dt',
      {},
      h(
        'a',
        {
          href: linkTo({
            view: 'tasks',
            q: `bypass:${bypass.tool} ${bypass.instead ?? bypass.uncountable?.module ?? ''}`.trim(),
          }),
        },
        `${bypass.tool}: ${count(amount, 'task')}`,
      ),
    ),
    h('dd', {}, bypassSentenceOf(bypass)),
  ]);
  return h('section', {}, h('h2', {}, "Out of every query's sight"), h('dl', {}, ...rows));
}

function missing(): HTMLElement | undefined {
  if (data.toInstall.length === 0) return undefined;
  return h(
    'section',
    {},
    h('h2', {}, 'Collections to install'),
    h('p', {}, 'Their tasks may need a query, and are unknown until then.'),
    h('pre', {}, `ansible-galaxy collection install ${data.toInstall.join(' ')}`),
  );
}

function problems(): HTMLElement | undefined {
  const errors = data.diagnostics.filter(({ severity }) => severity === 'error').length;
  const text = `${count(errors, 'error')} and ${count(data.diagnostics.length - errors, 'warning')}`;
  if (data.diagnostics.length === 0) return undefined;
  return h(
    'section',
    {},
    h('h2', {}, 'Problems'),
    h('p', {}, h('a', { href: linkTo({ view: 'problems' }) }, text), '.'),
  );
}
