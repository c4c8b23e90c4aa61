import { unique } from '../base/maps.js';
import { ownModulesOf, STATUSES, summarise } from '../coverage/summary.js';
import type { Coverage, Reason, Status, Summary, TaskRow } from '../coverage/types.js';
import { ACCEPTED_TITLE } from './accepted.js';
import { changeLists } from './baseline-text.js';
import { bypassAdviceOf } from './bypass-advice.js';
import { largestGroups, sectionsOf, type CoverageSections } from './coverage-sections.js';
import { isGivenByName, type CoverageView } from './coverage-view.js';
import { IF_UNSURE, isMendedByCover, REMEDIES } from './remedies.js';
import { shareInWords } from './sentences/share.js';
import {
  columns,
  count,
  paintStatus,
  paletteOf,
  place,
  plain,
  withoutControls,
  type Palette,
  type TextOptions,
} from './terminal.js';

/** How much of each list is shown without --verbose, so that the whole stays about a screen long. */
const SHOWN = { modules: 10, bypasses: 5, accepted: 10, causes: 3, names: 4 };
const draftIt = (coverage: Coverage): string =>
  isGivenByName(coverage)
    ? `Draft what is missing with playgraph generate ${coverage.source.collection} --missing.`
    : "Draft what is missing with playgraph generate --write, in the collection's folder.";
const NO_DRAFT = `playgraph generate --missing says why there is no draft for such a module. ${IF_UNSURE}`;

interface View extends CoverageSections {
  readonly coverage: Coverage;
  readonly palette: Palette;
  readonly first: <T>(items: readonly T[], most: number) => readonly T[];
}

export function renderCoverageText(given: CoverageView, options: TextOptions): string {
  const { coverage, changes } = given;
  const view: View = {
    ...sectionsOf(given),
    coverage,
    palette: paletteOf(options),
    first: (items, most) => (options.verbose ? items : items.slice(0, most)),
  };
  const advice = view.coverAdvice;
  const sections = [
    ownModules(view),
    verdict(view),
    uncoveredModules(view),
    byCause(view, 'blocked', blockedTitleOf(view)),
    byCause(view, 'unknown', 'Unknown: playgraph cannot tell whether AWX will count these tasks'),
    acceptedGaps(view),
    bypasses(view),
    ...(changes ? changeLists(changes, options.verbose) : []).map(({ title, lines }) => [
      view.palette.bold(title),
      ...lines.map((line) => `  ${plain(line)}`),
    ]),
    options.verbose ? everyNeed(view) : [],
    options.verbose ? everyTask(view) : [],
    advice ? [view.palette.bold(advice.lead), view.palette.cyan(`  ${withoutControls(advice.command)}`)] : [],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function tally(palette: Palette, summary: Summary): string {
  const parts = STATUSES.filter((status) => summary[status] > 0);
  return parts.map((status) => paintStatus(palette, status, count(summary[status], status, status))).join(', ');
}

function verdict({ coverage, palette, headline, caveats }: View): string[] {
  const { summary, source, ansibleCore, tags } = coverage;
  const { tasks } = summary;
  const warnings = caveats
    .filter(({ kind }) => tasks > 0 || tags || kind === 'errors')
    .map(({ kind, text }) => {
      if (kind === 'exempt' || kind === 'accepted') return text;
      return kind === 'errors' ? palette.red(text) : palette.yellow(text);
    });
  if (tasks === 0) return [...(source.collection ? [] : [palette.bold(headline)]), ...warnings];
  return [
    palette.bold(headline),
    `${count(tasks, 'task')} on ansible-core ${ansibleCore}: ${tally(palette, summary)}.`,
    ...warnings,
  ];
}

function ownModules({ coverage, palette, first, draftable, uncovered }: View): string[] {
  const { collection } = coverage.source;
  const modules = ownModulesOf(coverage);
  if (collection === null || modules.length === 0) return [];
  const summary = summarise(modules);
  const line = (status: Status): string[] => {
    const names = modules
      .filter((module) => module.status === status)
      .map(({ fqcn }) => plain(fqcn.slice(collection.length + 1)));
    return names.length === 0
      ? []
      : [`  ${paintStatus(palette, status)}: ${listed(first(names, SHOWN.names), names.length)}`];
  };
  const needing = count(modules.length - summary.exempt, 'module');
  const exempt = summary.exempt > 0 ? ` ${count(summary.exempt, 'other needs', 'others need')} no query.` : '';
  const headline =
    summary.percent === null
      ? `${collection}: none of its modules needs a query.`
      : `${collection}: ${summary.covered} of ${needing} covered (${shareInWords(summary)}).${exempt}`;
  // Where a task uses such a module, the list of those tasks gives the advice.
  const lacking = modules.filter(({ reason }) => reason === 'no-query');
  const step = draftable.length > 0 ? draftIt(coverage) : NO_DRAFT;
  const isListed = uncovered.some(({ fqcn, tasks }) => tasks > 0 && lacking.some((each) => each.fqcn === fqcn));
  const advice = lacking.length > 0 && !isListed ? [palette.cyan(`  ${step}`)] : [];
  return [
    palette.bold(headline),
    ...line('covered'),
    ...line('blocked'),
    ...line('uncovered'),
    ...line('unknown'),
    ...advice,
  ];
}

function listed(shown: readonly string[], total: number): string {
  return shown.join(', ') + (total > shown.length ? ` and ${total - shown.length} more` : '');
}

function more({ palette }: View, hidden: number, noun: string): string[] {
  return hidden > 0 ? [palette.dim(`  … and ${count(hidden, `more ${noun}`)}; --verbose lists all.`)] : [];
}

function uncoveredModules(view: View): string[] {
  const { coverage, palette, first } = view;
  const modules = view.uncovered.filter(({ tasks }) => tasks > 0);
  if (modules.length === 0) return [];
  const shown = first(modules, SHOWN.modules);
  const row = ({ tasks, fqcn, reason, need, example }: View['uncovered'][number]): (string | number)[] => [
    tasks,
    plain(fqcn),
    `${reason}${need.kind === 'unsure' ? ', unsure' : ''}`,
    example ? place(example) : '',
  ];
  const unmended = shown.filter(({ fqcn, reason }) => !isMendedByCover(coverage, { module: fqcn, reason }));
  const remedies = unmended.map(({ fqcn, reason, collection }) =>
    reason === 'no-query' && collection === coverage.source.collection
      ? `no-query: ${view.draftable.includes(fqcn) ? draftIt(coverage) : NO_DRAFT}`
      : `${reason}: ${REMEDIES[reason as Reason]}`,
  );
  return [
    palette.bold('Modules without a query, with the number of tasks'),
    ...columns(shown.map(row)),
    ...more(view, modules.length - shown.length, 'module'),
    ...unique(remedies).map((remedy) => palette.cyan(`  ${remedy}`)),
    ...(shown.some(({ need }) => need.kind === 'unsure')
      ? [
          palette.cyan(
            `  unsure: playgraph cannot tell whether the module needs a query; scan --why MODULE shows the evidence. ${IF_UNSURE}`,
          ),
        ]
      : []),
  ];
}

function bypasses(view: View): string[] {
  const groups = view.bypasses;
  if (groups.length === 0) return [];
  const shown = view.first(groups, SHOWN.bypasses);
  return [
    view.palette.bold('Commands and API calls that no query can see, with the number of tasks'),
    ...columns(shown.map((group) => [group.tasks, group.tool, bypassAdviceOf(group), group.example])),
    ...more(
      view,
      groups.slice(shown.length).reduce((sum, { tasks }) => sum + tasks, 0),
      'task',
    ),
  ];
}

function acceptedGaps(view: View): string[] {
  const { accepted, palette, first } = view;
  if (accepted.length === 0) return [];
  const shown = first(accepted, SHOWN.accepted);
  return [
    palette.bold(ACCEPTED_TITLE),
    ...shown.flatMap((task) => [
      `  ${place(task)}  ${paintStatus(palette, task.status)}  ${plain(task.name ?? task.module ?? task.action ?? '')}`,
      `    ${plain(task.accepted ?? '')}`,
    ]),
    ...more(view, accepted.length - shown.length, 'task'),
  ];
}

/** A task whose result names no node is blocked whether or not its module has a query. */
function blockedTitleOf({ blockedOrUnknown }: View): string {
  const lacksQuery = blockedOrUnknown.some(
    ({ status, reason, query }) => status === 'blocked' && !query && reason !== 'query-broken',
  );
  const outcome = blockedOrUnknown.some(({ reason }) => reason === 'nodes-merge') ? 'no node, or too few' : 'no node';
  return `Blocked: ${lacksQuery ? '' : 'a query exists, but '}these tasks will give ${outcome}`;
}

function byCause(view: View, status: Status, title: string): string[] {
  const { palette, first } = view;
  const groups = largestGroups(view.blockedOrUnknown, (task) => (task.status === status ? task.reason : null));
  if (groups.length === 0) return [];
  const lines = groups.flatMap((tasks) => {
    const reason = tasks[0].reason as Reason;
    const causes = largestGroups(tasks, causeOf);
    const shown = first(causes, groups.length > 3 ? 2 : SHOWN.causes);
    const missing = reason === 'collection-missing' ? view.toInstall : [];
    const hidden = causes.slice(shown.length).reduce((sum, { length }) => sum + length, 0);
    return [
      `  ${paintStatus(palette, status, reason)}, ${count(tasks.length, 'task')}. ${palette.cyan(REMEDIES[reason])}`,
      ...shown.map(
        ([task, ...others]) => `    ${place(task)}${others.length > 0 ? ` (+${others.length})` : ''}  ${causeOf(task)}`,
      ),
      ...more(view, hidden, 'task').map((line) => `  ${line}`),
      ...(missing.length > 0 ? [palette.cyan(`    ansible-galaxy collection install ${missing.join(' ')}`)] : []),
    ];
  });
  return [palette.bold(title), ...lines];
}

function causeOf({ reason, module, action, detail }: TaskRow): string {
  const isClear =
    reason === 'collection-missing' || reason === 'invalid-task' || (module !== null && detail?.includes(module));
  return plain(isClear ? (detail ?? '') : `${module ?? action}: ${detail}`);
}

/** Ansible's own modules would only repeat one sentence. */
function everyNeed({ coverage, palette }: View): string[] {
  const rows = coverage.modules.flatMap(({ fqcn, collection, need }) =>
    collection !== 'ansible.builtin' ? [[plain(fqcn), need.kind, plain(need.because)]] : [],
  );
  return rows.length > 0 ? [palette.bold('What each module works on'), ...columns(rows)] : [];
}

function everyTask({ coverage, palette }: View): string[] {
  const lines = coverage.tasks.map((task) => {
    const { status, reason, query, module, action, name, detail, bypass } = task;
    const head = `  ${paintStatus(palette, status, status.padEnd(9))}  ${place(task)}  ${plain(module ?? action ?? '(no module)')}`;
    return [
      name === null ? head : `${head}  ${palette.dim(plain(name))}`,
      ...(query ? [`             ${query.match} ${query.origin} query ${plain(query.key)} at ${place(query)}`] : []),
      ...(detail ? [`             ${reason ?? 'note'}: ${plain(detail)}`] : []),
      ...(task.accepted ? [`             accepted: ${plain(task.accepted)}`] : []),
      ...(task.possible ? ['             possible: a tag that contains a variable decides whether the task runs'] : []),
      ...(bypass
        ? [
            `             bypass: ${bypass.tool}${bypass.instead || bypass.uncountable ? `; ${bypassAdviceOf(bypass)}` : ''}`,
          ]
        : []),
      ...(bypass?.uncountable ? [`               ${bypass.uncountable.because}`] : []),
    ].join('\n');
  });
  return lines.length > 0 ? [palette.bold('Tasks'), ...lines] : [];
}
