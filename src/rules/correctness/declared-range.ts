import { satisfies } from '../../catalog/versions.js';
import type { Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

/** Ends a finding that rests on a collection's release, when the project asks for another. */
export function rangeNote({ resolution: { module }, loads }: TaskView, { project }: Analysis): string {
  const name = module?.split('.', 2).join('.') ?? '';
  const version = loads[0]?.collections.get(name)?.version;
  const declared = project.declared.filter((each) => each.type === 'collection' && each.name === name);
  const { version: range, isRange } = declared.find((each) => !each.isForImage) ?? declared[0] ?? {};
  return version && range && isRange && satisfies(version, range) === false
    ? ` The project declares ${name} ${range}, not the installed ${version}; --install gets that.`
    : '';
}
