import type { Include } from '../content/include.js';
import { loopKeyOf } from '../content/module-args.js';
import type { Task } from '../content/task.js';
import { valuesOf, type Lookup } from '../jinja/evaluate.js';
import { isTemplate } from '../jinja/template.js';
import { loopVariableOf } from '../variables/definitions.js';
import { asList, asText, asTexts, Mapping, type Value } from '../yaml/values.js';

/** An include with its names filled in as far as they are known. */
export interface ExpandedInclude {
  readonly include: Include;
  /** Whether it is one of several that the variables allow. */
  readonly possible: boolean;
  /** The loop item that it is made for. */
  readonly loopItem?: readonly [name: string, value: Value];
}

const MOST_ITEMS = 200;

/** The texts that a name can come to. Undefined when that is not known. */
export function textsOf(template: string, lookup: Lookup): string[] | undefined {
  const texts = valuesOf(template, lookup)?.map(asText);
  return texts?.every((text): text is string => Boolean(text)) ? texts : undefined;
}

/** One include for each value and loop item that a templated name is known to take. */
export function expandInclude(task: Task, include: Include, lookup: Lookup): ExpandedInclude[] {
  if (!isTemplate(include.target) && !isTemplate(include.tasksFrom)) return [{ include, possible: false }];
  const fill = (within: Lookup, possible: boolean, loopItem?: ExpandedInclude['loopItem']): ExpandedInclude[] => {
    const choices = (text: string | undefined): (string | undefined)[] =>
      (text === undefined ? undefined : textsOf(text, within)) ?? [text && partlyFilled(text, within)];
    const { kind, handlersFrom, passes } = include;
    const all = choices(include.target).flatMap((target) =>
      choices(include.tasksFrom).map((tasksFrom) => ({ kind, target, tasksFrom, handlersFrom, passes })),
    );
    return all.map((each) => ({ include: each, possible: possible || all.length > 1, loopItem }));
  };
  const key = loopKeyOf(task) ?? '';
  const lists = /^(loop|with_(items|list|first_found))$/.test(key)
    ? valuesOf(task.data.get(key) ?? null, lookup)
    : undefined;
  const items = lists?.flatMap(asList).flatMap((item) => loopItemsOf(key, item));
  if (!lists || !items?.length || items.length > MOST_ITEMS) return fill(lookup, false);
  const name = loopVariableOf(task);
  const isOneOfMany = key === 'with_first_found' || lists.length > 1;
  return items.flatMap((value) => {
    // An item that is itself a template still narrows the name down.
    const isWhole =
      isTemplate(value) && include.target?.replace(/\s/g, '') === `{{${name}}}` && !valuesOf(value, lookup);
    if (isWhole) return { include: { ...include, target: partlyFilled(value, lookup) }, possible: true };
    return fill((each) => (each === name ? [value] : lookup(each)), isOneOfMany, [name, value]);
  });
}

/** Fills in each `{{ }}` that has one known value. */
function partlyFilled(template: string, lookup: Lookup): string {
  if (template.includes('{%')) return template;
  return template.replace(/\{\{[^{}]*\}\}/g, (part) => {
    const [only, ...others] = textsOf(part, lookup) ?? [];
    return only !== undefined && others.length === 0 ? only : part;
  });
}

function loopItemsOf(keyword: string, item: Value): readonly Value[] {
  if (keyword === 'with_items') return asList(item);
  return keyword === 'with_first_found' && item instanceof Mapping ? firstFoundNames(item) : [item];
}

function firstFoundNames(search: Mapping): string[] {
  const folders = asTexts(search.get('paths'));
  return asTexts(search.get('files')).flatMap((file) =>
    folders.length > 0 ? folders.map((folder) => `${folder}/${file}`) : file,
  );
}
