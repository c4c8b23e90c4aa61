import type { Json } from '../../base/json.js';
import { flagOf } from '../../content/keywords.js';
import { asList, asMapping, asText, asTexts, Mapping, toExactJson, type Value } from '../../yaml/values.js';
import type { OptionSpec, ReturnSpec, Specs } from './docs.js';

type Entries = ReadonlyMap<string, Value>;

export function optionSpecs(options: Iterable<[string, Entries]>): Specs<OptionSpec> {
  return specsOf(options, (option) => {
    const [choices, suboptions] = [option.get('choices'), asMapping(option.get('suboptions'))];
    return {
      type: asText(option.get('type')),
      elements: asText(option.get('elements')),
      required: flagOf(option.get('required')) === true || undefined,
      default: toExactJson(option.get('default')) ?? undefined,
      choices: choices ? choicesOf(choices) : undefined,
      aliases: option.get('aliases') ? asTexts(option.get('aliases')) : undefined,
      suboptions: suboptions && optionSpecs(entriesOf(suboptions)),
    };
  });
}

/** Choices may be a mapping from each to its description. */
function choicesOf(choices: Value): Json[] {
  return choices instanceof Mapping ? [...choices.keys()] : asList(choices).map(toExactJson);
}

export function returnSpecs(returns: Mapping): Specs<ReturnSpec> {
  return specsOf(entriesOf(returns), (entry) => {
    const contains = asMapping(entry.get('contains'));
    return {
      type: asText(entry.get('type')),
      elements: asText(entry.get('elements')),
      returned: asTexts(entry.get('returned')).join(' ') || undefined,
      sample: toExactJson(entry.get('sample')) ?? undefined,
      contains: contains && returnSpecs(contains),
    };
  });
}

export function entriesOf(mapping: Mapping | undefined): [string, Entries][] {
  return [...(mapping ?? [])].map(([name, value]) => [name, asMapping(value) ?? new Map<string, Value>()]);
}

function specsOf<T extends object>(entries: Iterable<[string, Entries]>, read: (entry: Entries) => T): Specs<T> {
  const withoutGaps = (spec: T): T =>
    Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined)) as T;
  return Object.fromEntries(Array.from(entries, ([name, entry]) => [name, withoutGaps(read(entry))]));
}
