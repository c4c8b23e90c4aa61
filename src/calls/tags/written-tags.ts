import { remember } from '../../base/maps.js';
import { includeOf } from '../../content/include.js';
import { stepsIn, type Step, type Written } from '../../content/task.js';
import { asList, type Mapping, type Value } from '../../yaml/values.js';
import type { Calls } from '../calls.js';

/** Text is split at its commas before it is templated, and a list may hold lists. */
export function tagsIn(data: Mapping | undefined): Value[] {
  const value = data?.get('tags');
  if (value === undefined) return [];
  return typeof value === 'string' ? value.split(',').map((tag) => tag.trim()) : asList(value).flatMap(asList);
}

/** For each tag, what it is written on. */
export type WrittenTags = ReadonlyMap<string, readonly Pick<Written, 'path' | 'data'>[]>;

/** The tags of handlers have no effect, and are left out. */
export function writtenTags(calls: Calls): WrittenTags {
  const places = new Map<string, Pick<Written, 'path' | 'data'>[]>();
  const add = (path: string, data: Mapping | undefined): void => {
    for (const tag of tagsIn(data))
      if (data && typeof tag === 'string') remember(places, tag, () => []).push({ path, data });
  };
  const addSteps = (steps: readonly Step[]): void => {
    for (const step of stepsIn(steps)) {
      if (step.type === 'task' && calls.handlers.has(step)) continue;
      add(step.path, step.data);
      const passes = step.type === 'task' ? includeOf(step)?.passes : undefined;
      if (passes !== step.data) add(step.path, passes);
    }
  };
  for (const entry of [...calls.playbooks].flatMap(({ entries }) => entries)) {
    if (entry.type === 'import') {
      add(entry.path, entry.data);
      continue;
    }
    for (const { path, data } of [entry, ...entry.roles]) add(path, data);
    for (const { steps } of entry.sections) addSteps(steps);
  }
  for (const role of calls.roles) for (const { path, data } of role.dependencies) add(path, data);
  for (const { steps } of calls.taskFiles) addSteps(steps);
  return places;
}
