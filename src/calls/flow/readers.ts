import { remember, unique } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import type { Task } from '../../content/task.js';
import type { UseReader } from '../../variables/uses.js';
import type { CallPath } from '../call-paths.js';
import { MOST_PATHS_TO_USE, type ReachingDefinitions } from './reaching-definitions.js';

/** Tasks that each read a name and set it under a condition would give edges that grow with the square of their number. */
const MOST_SETTERS = 500;

/** For each task that sets variables, the other tasks whose uses they reach, with the names. */
export function readersOf(reaching: ReachingDefinitions, useReader: UseReader): Map<Task, Map<Task, Set<string>>> {
  const { callers } = reaching;
  const readers = new Map<Task, Map<Task, Set<string>>>();
  // The tasks of one list have the same paths above them, unless one is an include that a cycle leads through.
  const above = new Map<ContentItem | undefined, CallPath[]>();
  const pathsAbove = (task: Task): CallPath[] =>
    remember(above, task.isInclude ? task : callers.parentOf(task), () =>
      callers.pathsTo(task, MOST_PATHS_TO_USE).map((callPath) => callPath.slice(0, -1)),
    );
  for (const reader of callers.written.filter((item) => isType(item, 'task'))) {
    const { uses } = useReader.ofWritten(reader, callers.roleOf(reader)?.path);
    const ofOthers = uses.filter(
      (use) => reaching.isSetByOther(reader, use.name) && !reaching.ownResultFor(reader, use),
    );
    for (const name of unique(ofOthers.map((use) => use.name))) {
      const setters =
        reaching.settersInOwnFile(reader, name) ??
        pathsAbove(reader).flatMap((callPath) => reaching.settersAt([...callPath, reader], name));
      for (const setter of unique(setters).slice(0, MOST_SETTERS)) {
        if (setter === reader) continue;
        const ofSetter = remember(readers, setter, () => new Map<Task, Set<string>>());
        remember(ofSetter, reader, () => new Set<string>()).add(name);
      }
    }
  }
  return readers;
}
