import { didYouMean } from '../../base/did-you-mean.js';
import type { KeywordPlace } from '../../catalog/core-keywords.js';
import { isFilled } from '../../content/keywords.js';
import { isTemplate } from '../../jinja/template.js';
import { asList, asMapping, asText, Mapping, Sequence, Tagged, type Value } from '../../yaml/values.js';
import type { Loading, Refusal } from './refusal.js';

const PLACES: Readonly<Record<KeywordPlace, string>> = {
  play: 'on a play',
  import_playbook: 'on import_playbook',
  block: 'on a block',
  task: 'on a task',
  handler: 'on a handler',
  include: 'on an include',
  handler_include: 'on an include',
  role_entry: "on a role's entry",
  role_metadata: "in a role's metadata",
  loop_control: 'in loop_control',
};

const PYTHON_KEYWORD =
  /^(False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;
const JINJA_KEYWORD = /^([Tt]rue|[Ff]alse|[Nn]one|not)$/;
const PROMPT_KEY = /^(name|prompt|default|private|confirm|encrypt|salt_size|salt|unsafe)$/;

/** The keys that a place does not take, and the values that its keywords can't have. `own` are judged by the caller. */
export function keywordRefusals(
  loading: Loading,
  place: KeywordPlace,
  data: Mapping,
  own: (key: string) => boolean = () => false,
): Refusal[] {
  const refusals: Refusal[] = [];
  data.eachLocated((key, value, line) => {
    if (own(key)) return;
    if (!loading.keywords[place].has(key)) {
      const isTaskAttribute = /^(task|handler|include|handler_include)$/.test(place);
      const what = `${key} ${PLACES[place]}.${adviceOn(loading, place, key)}`;
      refusals.push({ line, key, what, isTaskAttribute });
    } else if (key === 'loop_control' && value instanceof Mapping) {
      for (const refusal of keywordRefusals(loading, key, value)) refusals.push(refusal);
    } else {
      const what = valueRefusal(loading, key, value);
      if (what) refusals.push({ line, key, what });
    }
  });
  return refusals;
}

function adviceOn({ keywords }: Loading, place: KeywordPlace, key: string): string {
  if (/^su(do)?(_user)?$/.test(key)) return ` Use ${key.replace(/^su(do)?/, 'become')}.`;
  if (place === 'play' && /(^|\.)include$/.test(key)) return ' Use import_playbook.';
  if (place === 'block' && /^(loop$|with_)/.test(key)) return ' Move its tasks to a file, and loop over include_tasks.';
  if (place.endsWith('include') && keywords.block.has(key)) return ' Put it under apply, or on a block around this.';
  return didYouMean(key, keywords[place]);
}

function valueRefusal(loading: Loading, key: string, value: Value): string | undefined {
  const { keywords, release } = loading;
  if (keywords.text.has(key) && (value instanceof Sequence || value instanceof Mapping))
    return `a list or a mapping as ${key}, which takes text.`;
  if (key === 'tags')
    return isTextOrList(value) ? tagRefusal(loading, value) : 'tags that are neither a string nor a list.';
  if (key === 'hosts') return hostsRefusal(value);
  if (key === 'loop_control') return 'a loop_control that is not a mapping.';
  if (value === null) return undefined;
  switch (key) {
    case 'vars':
      return varsRefusal(loading, value);
    case 'register':
      return release >= 16 ? registerRefusal(loading, value) : undefined;
    case 'args':
      return value instanceof Mapping || isTemplate(value)
        ? undefined
        : 'args that are neither a mapping nor a template.';
    case 'collections':
      return isTextOrList(value) ? undefined : 'collections that are neither a string nor a list.';
    case 'listen':
      return release < 17 || isTextOrList(value) ? undefined : 'a listen that is neither a string nor a list.';
    case 'module_defaults':
      return asList(value).every((each) => each instanceof Mapping && ![...each.keys()].some(isTemplate))
        ? undefined
        : 'module_defaults that are not a mapping with fixed names.';
    case 'argument_specs':
      return value instanceof Mapping || !isFilled(value) ? undefined : 'argument_specs that are not a mapping.';
    case 'vars_prompt':
      return asList(value).map(promptRefusal).find(Boolean);
    default:
      return undefined;
  }
}

export function isText(value: Value | undefined): boolean {
  return typeof value === 'string' || value instanceof Tagged;
}

function isTextOrList(value: Value): boolean {
  return isText(value) || value instanceof Sequence;
}

function tagRefusal({ release }: Loading, tags: Value): string | undefined {
  const isNested = asList(tags).some((tag) => tag instanceof Sequence || tag instanceof Mapping);
  return isNested && release >= 20 ? 'a list or a mapping as a tag, from 2.20.' : undefined;
}

function hostsRefusal(hosts: Value): string | undefined {
  if (!isFilled(hosts)) return 'a play whose hosts are empty.';
  return asList(hosts).every(isText) ? undefined : 'hosts that are not text.';
}

function nameRefusal({ release }: Loading, names: Iterable<string>): string | undefined {
  const reserved = release >= 19 ? JINJA_KEYWORD : PYTHON_KEYWORD;
  const name = [...names].find((each) => !/^[A-Za-z_]\w*$/.test(each) || reserved.test(each));
  return name === undefined ? undefined : `"${name}" as a variable's name.`;
}

function varsRefusal(loading: Loading, vars: Value): string | undefined {
  if (vars instanceof Sequence && loading.release >= 18)
    return 'vars as a list, since ansible-core 2.18. Write them as one mapping.';
  const parts = asList(vars);
  if (!parts.every((part) => part instanceof Mapping)) return 'vars that are not a mapping.';
  const names = parts.flatMap((part) => [...part.keys()]);
  return nameRefusal(loading, names);
}

function registerRefusal(loading: Loading, value: Value): string | undefined {
  if (value instanceof Mapping && loading.release >= 21) return nameRefusal(loading, value.keys());
  return isText(value) ? nameRefusal(loading, [asText(value) ?? '']) : 'a register that is not a valid variable name.';
}

function promptRefusal(prompt: Value): string | undefined {
  const keys = [...(asMapping(prompt)?.keys() ?? [])];
  if (!keys.includes('name')) return 'a prompt without a name.';
  const other = keys.find((key) => !PROMPT_KEY.test(key));
  return other && `${other} in a prompt.`;
}
