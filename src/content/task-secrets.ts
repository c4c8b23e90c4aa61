import type { JsonObject } from '../base/json.js';
import { toJsonObject } from '../yaml/values.js';
import { argumentsOf } from './module-args.js';
import { guardBelow, JsonSiblings, secretsIn, type Guard, type NoLogLookup } from './secret-values.js';
import type { Task } from './task.js';

/** The guard of a task's arguments, however they were written. */
export function guardOfArguments({ action }: Task, lookup: NoLogLookup): Guard {
  return { options: lookup(action ?? '') };
}

/** The guard of a task's loop, which depends on what the task does with the items. */
export function guardOfLoop({ data }: Task, keyword: string, lookup: NoLogLookup): Guard {
  return guardBelow({ lookup }, keyword, new JsonSiblings(toJsonObject(data)));
}

/** The secrets that are written in a task. */
export function secretsOfTask(task: Task, lookup: NoLogLookup): string[] {
  const args: JsonObject = toJsonObject(argumentsOf(task));
  return [...secretsIn(args, guardOfArguments(task, lookup)), ...secretsIn(toJsonObject(task.data), { lookup })];
}
