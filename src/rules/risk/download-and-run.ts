import { posix } from 'node:path';
import { cachedFor, groupBy, memoized, unique } from '../../base/maps.js';
import { asList, asText } from '../../yaml/values.js';
import { defineRule, type Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';
import { eachItem } from './loop-items.js';
import { fileNameOf, runsDownloadInPowerShell, stepsOf, type ScriptStep } from './script-steps.js';
import { downloadOf, expanded } from './transfers.js';

/** A download and the paths that it may be run by. One that ends in a slash stands for all below it. */
type Saved = Extract<ScriptStep, { does: 'save' }>;

const ON_PATH = /^(\/usr(\/local)?)?\/s?bin$/;
/** These hold much else beside what is unpacked into them. */
const SHARED_FOLDER = /^((\/usr(\/local)?)?(\/s?bin)?|\/(opt|tmp|var\/tmp|srv|root|home)|\.|~)\/?$/;
/** A checkout gains these after it is downloaded. */
const MADE_LATER = /^(\.?v?env|node_modules)\//;

function scriptOf(analysis: Analysis, view: TaskView): ScriptStep[] {
  return view.command === undefined ? [] : readScript(analysis, view);
}

const readScript = cachedFor((analysis: Analysis, view: TaskView): ScriptStep[] => {
  const argv = asList(view.args.get('argv')).map((word) => `'${asText(word)?.replaceAll("'", `'"'"'`)}'`);
  const written = argv.length > 1 ? argv.join(' ') : (view.command ?? '');
  const folder = expanded(view.text('chdir'), view, analysis);
  return eachItem(written, view).flatMap((text) =>
    stepsOf(expanded(text, view, analysis), folder, view.is(/^((win_)?shell|raw)$/)),
  );
});

/** For each program, the tasks that run it. */
const runnersOf = memoized((analysis: Analysis): Map<string, { view: TaskView }[]> => {
  const runs = analysis.tasks.flatMap((view) =>
    scriptOf(analysis, view).flatMap((step) => (step.does === 'run' ? { path: step.path, view } : [])),
  );
  return groupBy(runs, ({ path }) => path);
});

function savedByModule(view: TaskView, analysis: Analysis): Saved[] {
  const download = view.command === undefined ? downloadOf(view) : undefined;
  if (!download?.dest) return [];
  // A commit's hash pins the content as a checksum does.
  const isPinned = view.text('checksum') !== '' || /^[\da-f]{40}$/.test(expanded(view.text('version'), view, analysis));
  if (isPinned) return [];
  const urls = eachItem(download.url, view);
  return eachItem(download.dest, view).map((written, index) => {
    const dest = posix.normalize(expanded(written, view, analysis));
    const url = expanded(urls[index] ?? '', view, analysis);
    const results = view.registered ? [`{{${view.registered}.dest}}`] : [];
    const paths = view.is(/^(git|subversion|hg|unarchive)$/)
      ? [dest, ...results].filter((folder) => !SHARED_FOLDER.test(folder)).map((folder) => posix.join(folder, '/'))
      : [dest.replace(/\/$/, ''), posix.join(dest, fileNameOf(url)), ...results];
    return { does: 'save', url: download.url, paths };
  });
}

/** Tells whether a program is one that was saved. */
function matcherOf({ paths }: Saved): (program: string) => boolean {
  const folders = paths.filter((path) => path.endsWith('/'));
  const files = new Set(
    paths
      .filter((path) => !path.endsWith('/'))
      .flatMap((path) => (ON_PATH.test(posix.dirname(path)) ? [path, posix.basename(path)] : path)),
  );
  return (program) =>
    files.has(program) ||
    folders.some((path) => program.startsWith(path) && !MADE_LATER.test(program.slice(path.length)));
}

const tasksByPath = memoized(({ tasks }: Analysis) => groupBy(tasks, ({ task }) => task.path));

export default defineRule({
  id: 'download-and-run',
  description: 'Nothing that was downloaded without a checksum is run',
  severity: 'error',
  on: ['task'],
  inspect(context, view, analysis) {
    const steps = scriptOf(analysis, view);
    const powerShell = view.is(/^win_powershell$/) ? view.text('script') : view.command;
    if (steps.some(({ does }) => does === 'run-download') || runsDownloadInPowerShell(powerShell ?? ''))
      return context.report('This passes a download straight to an interpreter. Download it with a checksum first.');

    const verifies = (each: TaskView): boolean => scriptOf(analysis, each).some(({ does }) => does === 'verify');
    const downloads = [...savedByModule(view, analysis), ...steps.filter((step) => step.does === 'save')];
    if (downloads.length === 0 || verifies(view)) return;
    const { workspace } = analysis.project;
    const { path, line } = view.task;
    const startsOf = ({ task }: TaskView): unknown[] =>
      analysis.content.callers.pathsTo(task, 4).map((callPath) => callPath[0]);
    let starts: unknown[] | undefined;
    const beside = tasksByPath(analysis).get(path);
    const verifier = beside?.find((each) => each.task.line > line && verifies(each));
    for (const saved of downloads) {
      const later = steps.slice(steps.indexOf(saved));
      const [isSaved, byProgram] = [matcherOf(saved), runnersOf(analysis)];
      const runners = [...byProgram.keys()].filter(isSaved).flatMap((program) => byProgram.get(program) ?? []);
      for (const other of unique(runners.map((each) => each.view))) {
        if (other === view && !later.some((step) => step.does === 'run' && isSaved(step.path))) continue;
        const isBeside = other.task.path === path;
        if (isBeside && other.task.line < line) continue;
        if (verifier && (!isBeside || verifier.task.line <= other.task.line)) continue;
        if (!startsOf(other).some((start) => (starts ??= startsOf(view)).includes(start))) continue;
        context.report(
          `This runs what ${workspace.label(path)}:${line} downloads from ${view.quoted(saved.url)} without a checksum.`,
          { ...analysis.placeOf(other.task), about: [view.quoted(saved.url)] },
        );
      }
    }
  },
});
