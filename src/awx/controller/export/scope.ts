import { outcomesOf, valuesOf, type Lookup, type LookupPlugins } from '../../../jinja/evaluate.js';
import { partlyFilled } from '../../../jinja/fill.js';
import { listOf, mappingOf } from '../../../jinja/filters.js';
import { isTemplate } from '../../../jinja/template.js';
import { parseYaml } from '../../../yaml/parse.js';
import { asText, Mapping, Sequence, Tagged, type Value } from '../../../yaml/values.js';
import { FOLDER_MARKS, type ExportSearch, type Whereabouts } from './search.js';

/** The value of `omit`, which takes away the option that has it. */
export const OMIT = '__omit_place_holder__';

const SUBFOLDERS = new Map([
  ['file', 'files'],
  ['template', 'templates'],
]);

/** The variables and the files that a template of the configuration as code can read where it is written. */
export class Scope {
  constructor(
    private readonly variables: Lookup,
    private readonly search: ExportSearch,
    readonly where: Whereabouts,
  ) {}

  readonly lookup: Lookup = (name) => {
    const special = name === 'omit' ? OMIT : FOLDER_MARKS.get(name);
    return special === undefined ? this.variables(name) : [special];
  };

  /** Every value that a template can have. Undefined when one would be a guess. */
  valuesOf(template: Value): readonly Value[] | undefined {
    const { values, isGuess } = outcomesOf(template, this.lookup, this.#plugins);
    return isGuess ? undefined : values;
  }

  valueOf(template: Value): Value | undefined {
    const [only, ...others] = this.valuesOf(template) ?? [];
    return others.length === 0 ? only : undefined;
  }

  readonly #plugins: LookupPlugins = (plugin, [term = null, ...more], options, lookup) => {
    const subfolder = SUBFOLDERS.get(plugin);
    const [name, ...others] = valuesOf(term, lookup)?.map(asText) ?? [];
    const isPlain =
      more.length === 0 && others.length === 0 && [...options.keys()].every((key) => key === 'convert_data');
    const path = subfolder && name && isPlain ? this.search.find(name, subfolder, this.where) : undefined;
    const text = path && this.search.files.disk.read(path).text;
    const value = text === undefined ? undefined : this.#contentOf(text, plugin === 'template');
    return value === undefined ? undefined : { values: [listOf([value])], isGuess: false, isOpen: false };
  };

  /** A file of data is parsed at once. The modules would parse its text, and `from_json` and `from_yaml` pass data on. */
  #contentOf(written: string, isRendered: boolean): Value | undefined {
    if (written.startsWith('$ANSIBLE_VAULT;') || (isRendered && /\{[%#]/.test(written))) return undefined;
    const text = isRendered ? partlyFilled(written, this.lookup) : written;
    const { value, problems } = parseYaml(text, this.search.files.disk.limits);
    const isData =
      (value instanceof Mapping || value instanceof Sequence) && !problems.some(({ severity }) => severity === 'error');
    if (isData) return isRendered ? value : withoutTemplates(value);
    return isRendered && isTemplate(text) ? undefined : new Tagged('unsafe', isRendered ? text : text.trimEnd());
  }
}

/** Ansible does not fill in what the `file` lookup has read. */
function withoutTemplates(value: Value): Value {
  if (value instanceof Mapping) return mappingOf([...value].map(([key, item]) => [key, withoutTemplates(item)]));
  if (value instanceof Sequence) return listOf(value.items.map(withoutTemplates));
  return isTemplate(value) ? new Tagged('unsafe', value) : value;
}
