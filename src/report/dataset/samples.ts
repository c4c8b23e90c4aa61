import { dirname } from 'node:path';
import { compareText } from '../../base/order.js';
import { upwards } from '../../base/paths.js';
import { redact } from '../../base/redact.js';
import { callersIn } from '../../calls/flow/task-context.js';
import { noLogLookupOf } from '../../calls/no-log-lookup.js';
import { isType } from '../../content/content-item.js';
import { isInstalled } from '../../content/discover.js';
import { stepListsOf, tasksOf, type Playbook, type TaskFile } from '../../content/playbook.js';
import { actionOf, nameOf, stepsIn, type Step, type Task } from '../../content/task.js';
import { WithheldText } from '../../content/withhold-in-text.js';
import type { ProjectGraph } from '../../graph/project-graph.js';
import { asText, dig, toJson } from '../../yaml/values.js';

/** What each sample holds beside its task. */
export interface SampleSettings {
  readonly context: boolean;
  readonly multiTask: boolean;
  readonly license: string;
  readonly description: string;
  readonly repoName: string;
  readonly repoUrl: string;
}

const LONGEST_RUN = 3;

/** The playbooks and task files that are written in the source, by name. */
export function ownFiles({ project, calls }: ProjectGraph): [label: string, file: Playbook | TaskFile][] {
  const { workspace } = project;
  const { root } = workspace.source;
  const isVendored = (path: string): boolean =>
    [...upwards(dirname(path), root)].some((folder) => folder !== root && isInstalled(workspace, folder));
  return [...calls.playbooks, ...calls.taskFiles]
    .filter(({ path }) => workspace.contains(path) && !isVendored(path))
    .map((file): [string, Playbook | TaskFile] => [workspace.label(file.path), file])
    .sort(([a], [b]) => compareText(a, b));
}

/** The lines of `ftdata.jsonl`. They are made one at a time, since each repeats its file up to its task. */
export function* sampleLines(
  content: ProjectGraph,
  settings: SampleSettings,
  excluded: ReadonlySet<string> = new Set(),
): Generator<string> {
  const { limits } = content.project.workspace.files;
  for (const [path, file] of ownFiles(content).filter(([label]) => !excluded.has(label))) {
    const tasks = tasksOf(file).toSorted((a, b) => a.line - b.line);
    const shown = new WithheldText(
      file.text,
      tasks.filter((task) => content.calls.isSecret(task)),
      noLogLookupOf(content.project.catalog, content.calls),
      limits,
    );
    const written = file.text.split('\n');
    for (const run of [...tasks.filter(isNamed).map((task) => [task]), ...(settings.multiTask ? runsIn(file) : [])]) {
      const [first, last] = [run[0] as Task, run.at(-1) as Task];
      const cut = nameEnd(first, written);
      const sample = {
        data_source_description: settings.description,
        input: shown.range(1, cut),
        license: settings.license,
        module: run.map((task) => actionOf(task) ?? '').join(', '),
        output: shown.range(cut + 1, last.data.endLine),
        path,
        repo_name: settings.repoName,
        repo_url: redact(settings.repoUrl),
        ...(settings.context && { context: contextOf(content, first) }),
      };
      yield `${JSON.stringify(sample)}\n`;
    }
  }
}

function isNamed(step: Step | undefined): step is Task {
  return step?.type === 'task' && Boolean(nameOf(step));
}

/** The last line of a task's name. A name that is merged in from elsewhere leaves the task's first line. */
function nameEnd({ data, line }: Task, written: readonly string[]): number {
  const start = data.lineOf('name');
  if (start < line) return line;
  const depth = written[start - 1]?.search(/[^\s-]/) ?? 0;
  const ends = data.located().flatMap(([, , other]) => (other > start ? other - 1 : []));
  const limit = Math.min(data.endLine, ...ends);
  let end = start;
  for (let next = start + 1; next <= limit; next++) {
    const text = written[next - 1] ?? '';
    if (text.search(/\S/) > depth && !/^\s*#/.test(text)) end = next;
  }
  return end;
}

/** Each named task with the named tasks that directly follow it in its list. An alias stands elsewhere, and ends a run. */
function runsIn(file: Playbook | TaskFile): Task[][] {
  const top = stepListsOf(file);
  const nested = stepsIn(top.flat()).flatMap((step) =>
    step.type === 'block' ? step.sections.map(({ steps }) => steps) : [],
  );
  const seen = new Set<Step>();
  return [...new Set([...top, ...nested])].flatMap((steps) => {
    const fresh = steps.map((step) => (seen.has(step) ? undefined : (seen.add(step), step)));
    return fresh.flatMap((_, index) => {
      const window = fresh.slice(index, index + LONGEST_RUN);
      const gap = window.findIndex((step) => !isNamed(step));
      const run = (gap < 0 ? window : window.slice(0, gap)).filter(isNamed);
      return run.length > 1 ? [run] : [];
    });
  });
}

/** Variables go by name alone: a value may be a secret that no `no_log` marks. */
function contextOf({ flow, calls }: ProjectGraph, task: Task): object {
  const callPath = flow.shortestPath(task);
  const role = callPath.findLast((item) => isType(item, 'role'));
  return {
    callers: callersIn(callPath),
    role: role
      ? { name: role.name, description: toJson(asText(dig(role.metadata, 'galaxy_info', 'description'))) }
      : null,
    fqcn: calls.loadsOf(task)[0]?.resolution.module ?? null,
    variables: flow.namesAt(callPath),
  };
}
