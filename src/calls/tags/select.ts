import { remember, unique } from '../../base/maps.js';
import { tasksOf, type Playbook } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import { isTemplate } from '../../jinja/template.js';
import type { Project } from '../../project/open.js';
import { nodeOf, type Call, type Definition } from '../call.js';
import type { Calls } from '../calls.js';
import { KnownValues } from '../flow/known-values.js';
import type { WalkContext } from '../walk-context.js';
import { withConfiguredTags } from './configured-tags.js';
import { runPlay, type Run, type RunSettings } from './run-play.js';
import { selectedCalls } from './selected-calls.js';
import { TagFilter, type TagRequest } from './tag-filter.js';
import { TagValues } from './tag-values.js';
import { idleTags, reportDoubtfulTags, type IdleTag } from './tag-warnings.js';
import { TaggedCalls, type Tagged } from './tagged-calls.js';
import { writtenTags } from './written-tags.js';

/** The part of a project that runs with some tags. */
export interface TagSelection {
  /** The tags that were given, and those that Ansible's settings add. */
  readonly request: TagRequest;
  readonly idle: readonly IdleTag[];
  readonly calls: Calls;
  /** The tasks that run only if a templated tag has the right value. */
  readonly possible: ReadonlySet<Task>;
  /** What runs of each playbook. */
  readonly byPlaybook: ReadonlyMap<Playbook, () => Definition[]>;
}

export function selectByTags(project: Project, calls: Calls, given: TagRequest): TagSelection {
  const request = withConfiguredTags(project, given);
  const filter = new TagFilter(request);
  const written = writtenTags(calls);
  const known = new KnownValues(project.loader, project.variables, calls);
  const values = new TagValues(filter, [...written.keys()].filter(isTemplate), known);
  const unfolded = new TaggedCalls(calls, filter, values, project.catalog.core.release);
  const context: WalkContext = { baseFolder: project.workspace.source.home, search: [], includeFolders: [] };
  const starts = startsOf(calls).map(([start, ...handlers]) => [
    unfolded.start(
      start,
      context,
      start.type === 'taskfile' && tasksOf(start).some((task) => calls.handlers.has(task)),
    ),
    ...handlers.map((file) => unfolded.start(file, context, true)),
  ]);

  // From 2.19, the tasks by which Ansible runs handlers have the tag `always`, and can be skipped like any other.
  const flushes = project.catalog.core.release < 19 || filter.selects(filter.maskOf('always')) === true;
  const { whole, byPlaybook } = runAll(calls, starts, { withPossible: true, flushes });
  const certain = unfolded.hasDoubts
    ? definitionsOf(runAll(calls, starts, { withPossible: false, flushes }).whole.reached)
    : undefined;
  const tasks = certain ? [...definitionsOf(whole.reached)].filter((each) => each.type === 'task') : [];
  const possible = new Set(tasks.filter((task) => !certain?.has(task)));
  if (possible.size > 0) reportDoubtfulTags(project.workspace.diagnostics, values, written);
  return {
    request,
    idle: idleTags(given, values, written),
    calls: selectedCalls(calls, whole, possible),
    possible,
    byPlaybook,
  };
}

/** What nothing calls has only its own tags. A role's task file comes with the handlers that it can notify. */
function startsOf(calls: Calls): [Definition, ...Definition[]][] {
  const entered = unique(
    [...calls.bySite.values()]
      .flat()
      .filter(({ target }) => target.type === 'role')
      .map(nodeOf),
  );
  const made = new Set(entered.flatMap((node) => calls.from(node)));
  const withUncalledMain = [...calls.roles].filter((role) =>
    calls.at([role]).some((call) => call.kind === 'tasks' && !made.has(call)),
  );
  return unique([...calls.starts, ...withUncalledMain]).map((start) => {
    const role = start.type === 'taskfile' ? calls.roleOf.get(start) : undefined;
    const handlers = calls.at(role ? [role] : []).filter(({ kind }) => kind === 'handlers');
    return [start, ...handlers.map(({ target }) => target)];
  });
}

function runAll(
  calls: Calls,
  starts: readonly Tagged[][],
  settings: RunSettings,
): { whole: Run; byPlaybook: TagSelection['byPlaybook'] } {
  const whole: Run = { reached: new Set(), taken: new Set() };
  const run = (roots: readonly Tagged[]): Definition[] => {
    const { reached, taken } = runPlay(calls, roots, settings);
    for (const tagged of reached) whole.reached.add(tagged);
    for (const call of taken) whole.taken.add(call);
    return [...definitionsOf(reached)];
  };

  // Playbooks and plays, in the order met. Each play is a run of its own, since its handlers are.
  const outline = new Set<Tagged>();
  for (const roots of starts) {
    if (roots[0]?.definition.type === 'playbook') outline.add(roots[0]);
    else run(roots);
  }
  const plays = new Map<Tagged, Definition[]>();
  const ways = new Map<Definition, Tagged[]>();
  const importers = new Map<Tagged, [Tagged, Call][]>();
  for (const each of outline) {
    if (each.definition.type === 'play') {
      plays.set(each, run([each]));
      continue;
    }
    remember(ways, each.definition, () => []).push(each);
    for (const { call, tagged } of each.below) {
      outline.add(tagged);
      remember(importers, tagged, () => []).push([each, call]);
    }
  }
  const running = new Set([...plays.keys()].filter((play) => whole.reached.has(play)));
  for (const each of running) {
    whole.reached.add(each);
    for (const [importer, call] of importers.get(each) ?? []) {
      running.add(importer);
      whole.taken.add(call);
    }
  }

  const contentOf = (playbook: Playbook): Definition[] => {
    const parts = new Set(ways.get(playbook));
    for (const each of parts)
      for (const { tagged } of plays.has(each) ? [] : each.below) if (running.has(tagged)) parts.add(tagged);
    return unique([...parts].flatMap((each) => plays.get(each) ?? each.definition));
  };
  return { whole, byPlaybook: new Map([...calls.playbooks].map((each) => [each, () => contentOf(each)])) };
}

function definitionsOf(reached: Iterable<Tagged>): Set<Definition> {
  const definitions = new Set<Definition>();
  for (const { definition } of reached) definitions.add(definition);
  return definitions;
}
