import type { MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';

/** PyYAML's `flatten_mapping` takes these tags off a key. On any other node they have no constructor. */
export const KEY_TAG = /^!!(merge|value)$/;

/** A node's tag in its short form, so that `!<tag:yaml.org,2002:str>` is `!!str`. */
export function tagOf(
  { tagStart, tagEnd }: ScalarEvent | MappingEvent | SequenceEvent,
  text: string,
): string | undefined {
  if (tagStart < 0) return undefined;
  return text
    .slice(tagStart, tagEnd)
    .replace(/^!<tag:yaml\.org,2002:(.*)>$/, '!!$1')
    .replace(/^!<(![^!].*)>$/, '$1');
}
