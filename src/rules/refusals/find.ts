import { basename, dirname, join } from 'node:path';
import { upwards } from '../../base/paths.js';
import type { Calls } from '../../calls/calls.js';
import { keywordsOf } from '../../catalog/core-keywords.js';
import { stepsIn, tasksIn, type Step, type Task } from '../../content/task.js';
import type { Project } from '../../project/open.js';
import { blockRefusals } from './block.js';
import { importRefusals, playRefusals } from './play.js';
import type { Refusal } from './refusal.js';
import { roleRefusals } from './role.js';
import { taskRefusals } from './task.js';

/** By file: what the modelled release refuses at load, beyond what the parser has reported. */
export function* refusalsIn(project: Project, calls: Calls): Generator<[path: string, refusals: Refusal[]]> {
  const { release } = project.catalog.core;
  const loading = { release, keywords: keywordsOf(release) };
  const isSurelyHandler = (task: Task): boolean =>
    calls.handlers.has(task) && (calls.loads.get(task) ?? []).every(({ possible }) => !possible);

  /** `isCalled` is false for a file that nothing is known to load, which may be meant for handlers. */
  const ofSteps = (steps: readonly Step[], isCalled: boolean, isOutsideRoles: boolean): Refusal[] =>
    stepsIn(steps).flatMap((step) => {
      if (step.type === 'block') return blockRefusals(loading, step, tasksIn([step]).some(isSurelyHandler));
      const isKnown = calls.handlers.has(step) ? isSurelyHandler(step) : isCalled;
      return taskRefusals(loading, step, {
        isHandler: isKnown ? calls.handlers.has(step) : undefined,
        isOutsideRoles,
        hasLookup: (name) => hasLookup(project, calls, step.path, name),
      });
    });

  for (const { path, entries } of calls.playbooks) {
    for (const entry of entries) {
      if (entry.type === 'import') yield [path, importRefusals(loading, entry)];
      else {
        yield [path, playRefusals(loading, entry)];
        for (const { steps } of entry.sections) yield [path, ofSteps(steps, true, true)];
      }
    }
  }
  const called = new Set([...calls.bySite.values()].flat().flatMap(({ possible, target }) => (possible ? [] : target)));
  for (const file of calls.taskFiles) yield [file.path, ofSteps(file.steps, called.has(file), false)];
  for (const role of calls.roles) yield* roleRefusals(loading, role, project.loader);
}

function hasLookup({ workspace }: Project, calls: Calls, path: string, name: string): boolean {
  const homes = [
    ...upwards(dirname(path), workspace.source.home),
    ...[...calls.roles].map((role) => role.path),
    ...[...calls.playbooks].map((playbook) => dirname(playbook.path)),
  ];
  return homes.some((home) =>
    ['lookup_plugins', 'plugins/lookup'].some((folder) =>
      workspace.files.isFile(join(home, folder, `${basename(name)}.py`)),
    ),
  );
}
