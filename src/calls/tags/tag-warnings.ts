import { problem, type Diagnostics } from '../../base/diagnostics.js';
import { didYouMean } from '../../base/did-you-mean.js';
import { unique } from '../../base/maps.js';
import { matches } from '../../base/wildcards.js';
import { isTemplate, patternOf } from '../../jinja/template.js';
import { SPECIAL_TAGS, type TagRequest } from './tag-filter.js';
import type { TagValues } from './tag-values.js';
import type { WrittenTags } from './written-tags.js';

/** A tag that was given and changes nothing. */
export interface IdleTag {
  readonly tag: string;
  readonly message: string;
}

export function idleTags({ run, skip }: TagRequest, { met, unknown }: TagValues, written: WrittenTags): IdleTag[] {
  const mayBeMeant = (tag: string): boolean => [...unknown].some((template) => matches(patternOf(template), tag));
  const known = unique([...met, ...written.keys()]).filter((tag) => !isTemplate(tag));
  return unique([...run, ...skip]).flatMap((tag) => {
    if (SPECIAL_TAGS.includes(tag) || met.has(tag)) return [];
    if (!written.has(tag)) {
      const doubt = mayBeMeant(tag) ? ', unless a variable gives it' : '';
      return { tag, message: `No task has the tag ${tag}${doubt}.${didYouMean(tag, known)}` };
    }
    const message = `The tag ${tag} selects nothing: its tasks are inside includes that these tags skip. Add the tag to those includes too.`;
    return run.includes(tag) ? { tag, message } : [];
  });
}

export function reportDoubtfulTags(diagnostics: Diagnostics, { doubtful }: TagValues, written: WrittenTags): void {
  for (const [template, holders] of doubtful) {
    const message = `The tag "${template}" depends on a variable, so the tasks that it could select are kept. Give its value with -e.`;
    for (const { path, data } of written.get(template) ?? [])
      if (holders.has(data)) diagnostics.add(path, problem('warning', 'templated-tag', data.lineOf('tags'), message));
  }
}
