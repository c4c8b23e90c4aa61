// Templates that stand for a name.
import { remember } from '../base/maps.js';
import { asText, type Value } from '../yaml/values.js';
import { valuesOf, type Lookup } from './evaluate.js';
import { MOST_LETTERS } from './filters.js';

export function areNames(texts: readonly (string | undefined)[]): texts is string[] {
  return texts.every(Boolean);
}

/** The texts that a name can come to. Undefined when that is not known. */
export function textsOf(template: Value, lookup: Lookup): string[] | undefined {
  const texts = valuesOf(template, lookup)?.map(asText);
  return texts && areNames(texts) ? texts : undefined;
}

/** Fills in each `{{ }}` that has one known value. */
export function partlyFilled(template: string, lookup: Lookup): string {
  if (template.includes('{%')) return template;
  const filled = new Map<string, string>();
  let letters = 0;
  return template.replace(/\{\{[^{}]*\}\}/g, (part) => {
    if (letters > MOST_LETTERS) return part;
    const text = remember(filled, part, () => {
      const [only, ...others] = textsOf(part, lookup) ?? [];
      return only !== undefined && others.length === 0 ? only : part;
    });
    letters += text.length;
    return text;
  });
}
