import { Mapping, Sequence, type Value } from '../../../yaml/values.js';
import type { ExportFiles } from './files.js';
import type { JobTemplate } from '../job-template.js';

const CREATING_COMMAND = /\b(awx|awx-cli|tower-cli)\s[^]{0,300}?\bjob_templates?\s+create\b/;

/** Names each file that has something like a job template where nothing was seen to read it. */
export function noteUnread(
  files: ExportFiles,
  taken: ReadonlySet<Value>,
  templates: readonly JobTemplate[],
  note: (message: string) => void,
): void {
  const listed = new Set(templates.map(({ name, playbook }) => JSON.stringify([name, playbook])));
  const seen = new Set<Value>();
  const unreadIn = (value: Value): Mapping[] => {
    if (!(value instanceof Mapping || value instanceof Sequence) || taken.has(value) || seen.has(value)) return [];
    seen.add(value);
    if (value instanceof Sequence) return value.items.flatMap(unreadIn);
    const isTemplate = typeof value.get('playbook') === 'string' && value.has('name') && value.has('project');
    if ([...value.values()].some((each) => typeof each === 'string' && CREATING_COMMAND.test(each))) return [value];
    if (!isTemplate) return [...value.values()].flatMap(unreadIn);
    return listed.has(JSON.stringify([value.get('name'), value.get('playbook')])) ? [] : [value];
  };
  for (const path of files.listed) {
    const [first, ...more] = files.documents(path).flatMap(unreadIn);
    if (!first) continue;
    const subject =
      more.length > 0 ? `This and ${more.length} more look like job templates` : 'This looks like a job template';
    note(
      `${files.placeOf(path, first.line)}: ${subject}, but no role or task that applies the definition was found. Only controller_templates and the job_template module are read.`,
    );
  }
}
