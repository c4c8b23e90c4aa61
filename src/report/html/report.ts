// The page of one scan.
import type { Coverage } from '../../coverage/types.js';
import { sectionsOf, type CoverageSections } from '../coverage-sections.js';
import type { CoverageView } from '../coverage-view.js';
import { topRemedies, type Remedy } from '../remedies.js';
import { count } from '../terminal.js';
import type { Advice, Card, Link, List, ModuleFacts, TaskSet } from './data.js';
import { fileUrlOf } from './file-url.js';
import { counted, SHARE_MEANING, statusLinksOf } from './links.js';
import { needInWords, TaskPacker } from './packed-tasks.js';
import { renderPage } from './page.js';
import { inlinePicture, type NameSet } from './picture.js';
import { packRoutes } from './routes.js';
import { runsOf } from './runs.js';

const MOST_FIXES = 5;

export function renderHtml(view: CoverageView): string {
  const { coverage } = view;
  const { source, summary } = coverage;
  const { headline, caveats, toInstall } = sectionsOf(view);
  const indexes = new Map(coverage.tasks.map(({ id }, index) => [id, index]));
  const runsOfTasks = (tasks: Iterable<{ readonly id: string }>) =>
    runsOf(new Set([...tasks].flatMap(({ id }) => indexes.get(id) ?? [])));
  const sets: Record<string, TaskSet> = {};
  const nameSet: NameSet = (key, label, tasks) => {
    sets[key] = { label, tasks: runsOfTasks(tasks) };
    return { view: 'tasks', set: key };
  };
  const fixes = topRemedies(view, MOST_FIXES).map((remedy) => fixOf(remedy, nameSet));
  const packer = new TaskPacker();
  const commit = source.commit ? ` at ${source.commit.slice(0, 10)}` : '';
  return renderPage({
    title: source.location,
    subject: `Resource reporting for ${source.location}${commit}: ${count(summary.tasks, 'task')} on ansible-core ${coverage.ansibleCore}`,
    headline,
    picture: inlinePicture(view.paths(), nameSet),
    data: {
      figures: statusLinksOf(summary),
      meaning: [SHARE_MEANING, ...caveats.map((caveat) => caveatOf(caveat, coverage))],
      next: fixes[0] ?? nothingToFix(coverage),
      sections: [{ title: 'The next fixes', items: fixes.slice(1) }, installCardOf(toInstall), problemsOf(coverage)],
      tasks: packer.pack(coverage, coverage.tasks),
      texts: packer.texts.values,
      kinds: packer.kinds.values,
      routes: packRoutes(view.followed, runsOfTasks, (text) => packer.textIndex(text)),
      sets,
      modules: modulesOf(coverage),
      fileUrl: fileUrlOf(source) ?? undefined,
    },
  });
}

function fixOf({ rows, subject, reason, advice, snippet }: Remedy, nameSet: NameSet): Advice {
  const name = subject || String(reason);
  const label = reason ? `${reason}: ${name}` : 'those that cover writes a query for';
  const link = counted(rows.length, nameSet(reason ? `fix:${reason}:${subject}` : 'fix:cover', label, rows), 'task');
  return {
    link: rows.length > 0 ? { ...link, text: `${name}: ${link.text}` } : undefined,
    text: advice,
    commands: snippet ? [snippet] : [],
  };
}

function nothingToFix({ summary: { accepted, tasks, covered, exempt } }: Coverage): Advice {
  const left = tasks - covered - exempt;
  if (left === 0) return { text: 'Nothing is left to fix.' };
  if (left === accepted) return { text: 'Nothing is left to fix but the accepted gaps.' };
  return { text: 'No query can close the gaps that are left. Each task says why.' };
}

function caveatOf({ kind, text }: CoverageSections['caveats'][number], { summary, diagnostics }: Coverage): Advice {
  const problems = (filter: 'code' | 'severity', value: string): Link =>
    counted(
      diagnostics.filter((each) => isShown(each) && each[filter] === value).length,
      { view: 'problems', [filter]: value },
      'problem',
    );
  const links: Partial<Record<typeof kind, Link>> = {
    bypass: counted(summary.bypassing, { view: 'tasks', with: 'bypass' }, 'task'),
    accepted: counted(summary.accepted ?? 0, { view: 'tasks', with: 'accepted' }, 'task'),
    errors: problems('severity', 'error'),
    listing: problems('code', 'listing-fails'),
    platform: problems('code', 'release-differs'),
  };
  const link = links[kind];
  return { text, link: link?.count ? { ...link, text: `Show ${link.text}` } : undefined };
}

function installCardOf(names: readonly string[]): Card {
  const advice = {
    text: 'Their tasks may need a query, and are unknown until then.',
    commands: [`ansible-galaxy collection install ${names.join(' ')}`],
  };
  return { title: 'Collections to install', items: names.length > 0 ? [advice] : [] };
}

/** A status that differs on the platform's release is only a note, but a caveat speaks of it. */
function isShown({ severity, code }: Coverage['diagnostics'][number]): boolean {
  return severity !== 'info' || code === 'release-differs';
}

function problemsOf({ diagnostics }: Coverage): List {
  return {
    id: 'problems',
    tab: 'Problems',
    noun: 'problem',
    title: 'Problems',
    note: 'What could not be read or followed. Where there are errors, tasks may be missing from the figures.',
    header: ['Where', 'Severity', 'Code', 'Problem'],
    rows: diagnostics
      .filter(isShown)
      .map(({ file, line, severity, code, message }) => [line ? `${file}:${line}` : file, severity, code, message]),
  };
}

function modulesOf({ modules }: Coverage): ModuleFacts[] {
  return modules.map((row) => ({
    fqcn: row.fqcn,
    status: row.status,
    query: row.detail ?? (row.query ? `It has an ${row.query.origin} query.` : ''),
    need: needInWords(row),
  }));
}
