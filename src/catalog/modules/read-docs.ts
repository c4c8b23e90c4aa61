import { basename, join } from 'node:path';
import { remember } from '../../base/maps.js';
import { packageText } from '../../base/package.js';
import type { Files } from '../../source/files.js';
import { parseYaml, readYaml } from '../../yaml/parse.js';
import { asMapping, asText, asTexts, dig, type Mapping, type Value } from '../../yaml/values.js';
import type { CollectionSet } from '../collection-set.js';
import { isFqcn, splitFqcn } from '../plugins.js';
import type { ModuleDocs } from './docs.js';
import { entriesOf, optionSpecs, returnSpecs } from './option-specs.js';
import { stringConstants, vocabularyOf } from './python-strings.js';

const DOCS = ['DOCUMENTATION', 'RETURN', 'EXAMPLES'];
const LONGEST_REDIRECT_CHAIN = 8;

/** Reads a module's options and `RETURN` as `ansible-doc` does, doc fragments included. */
export class DocsReader {
  readonly #modules: Map<string, ModuleDocs>;
  readonly #fragments = new Map<string, Mapping | undefined>();
  #builtins: Map<string, ModuleDocs['options']> | undefined;
  #coreFragments: Value | undefined;

  constructor(
    private readonly files: Files,
    recorded: Iterable<[string, ModuleDocs]> = [],
    /** An installed ansible-core's doc fragments, in place of the table. */
    private readonly coreFragmentFolder?: string,
  ) {
    this.#modules = new Map(recorded);
  }

  /** A builtin's options, as any of the modelled releases has them. */
  builtinOptions(name: string): ModuleDocs['options'] {
    this.#builtins ??= new Map(
      Object.entries(
        JSON.parse(packageText('dist/catalog/modules/core-options.json')) as Record<string, ModuleDocs['options']>,
      ),
    );
    return this.#builtins.get(name) ?? null;
  }

  /** `keep` is false for a caller that reads each module once, and would only fill the memory. */
  of(path: string, collections: CollectionSet, keep = true): ModuleDocs {
    const docs = this.#modules.get(path) ?? this.#read(path, collections);
    if (keep) this.#modules.set(path, docs);
    return docs;
  }

  #read(path: string, collections: CollectionSet): ModuleDocs {
    const gaps: string[] = [];
    const stem = path.replace(/\.\w+$/, '');
    const source = this.files.read(`${stem}.py`).text ?? '';
    const constants = stringConstants(source);
    const [documentation, returns] = this.#sections(stem, constants, gaps);
    // An action plugin or a program in another language makes the result out of our sight.
    const isWhole = path.endsWith('.py') && !this.files.isFile(join(path, '..', '..', 'action', basename(path)));
    const options = new Map(entriesOf(asMapping(documentation?.get('options'))));
    for (const name of asTexts(documentation?.get('extends_documentation_fragment'))) {
      const fragment = this.#fragment(name.trim(), collections);
      if (!fragment) gaps.push(`The doc fragment ${name} was not found.`);
      // What the module says of an option goes over what the fragment says.
      for (const [key, option] of entriesOf(asMapping(fragment?.get('options'))))
        options.set(key, new Map([...option, ...(options.get(key) ?? [])]));
    }
    return {
      summary: asText(documentation?.get('short_description'))?.trim() ?? null,
      options: documentation ? optionSpecs(options) : null,
      returns: returns ? returnSpecs(returns) : null,
      vocabulary: isWhole
        ? vocabularyOf(
            source,
            DOCS.flatMap((name) => constants.get(name) ?? []),
          )
        : null,
      gaps,
    };
  }

  /** Docs stand in the Python file or, for any language, in a YAML file of the same name. */
  #sections(stem: string, constants: ReadonlyMap<string, string>, gaps: string[]): (Mapping | undefined)[] {
    const { files } = this;
    const sidecar = constants.has('DOCUMENTATION')
      ? undefined
      : [`${stem}.yml`, `${stem}.yaml`].find((each) => files.isFile(each));
    const whole = sidecar === undefined ? undefined : readYaml(files, sidecar).value;
    return DOCS.slice(0, 2).map((name) => {
      const text = sidecar === undefined ? constants.get(name) : asText(dig(whole, name));
      if (text === undefined) return asMapping(dig(whole, name));
      const { value, problems } = parseYaml(text, files.limits);
      if (value === undefined) gaps.push(`${name}: ${problems[0]?.message}`);
      return asMapping(value);
    });
  }

  /** A name may end in a section other than `DOCUMENTATION`: `amazon.aws.common.modules`. */
  #fragment(name: string, collections: CollectionSet): Mapping | undefined {
    const cut = name.lastIndexOf('.');
    const whole = this.#section(name, 'DOCUMENTATION', collections);
    return (
      whole ?? (cut < 0 ? undefined : this.#section(name.slice(0, cut), name.slice(cut + 1).toUpperCase(), collections))
    );
  }

  #section(start: string, section: string, collections: CollectionSet): Mapping | undefined {
    let name = start;
    for (let step = 0; step < LONGEST_REDIRECT_CHAIN; step++) {
      const [collection, short] = isFqcn(name) ? splitFqcn(name) : ['ansible.builtin', name];
      if (collection === 'ansible.builtin') {
        if (this.coreFragmentFolder) return this.#constant(join(this.coreFragmentFolder, `${short}.py`), section);
        this.#coreFragments ??= parseYaml(packageText('dist/catalog/modules/core-fragments.json')).value;
        const redirect = asText(dig(this.#coreFragments, short));
        if (!redirect) return asMapping(dig(this.#coreFragments, short, section));
        name = redirect;
        continue;
      }
      const home = collections.get(collection);
      const redirect = home?.route('doc_fragments', short)?.redirect;
      if (!home) return undefined;
      const folder = join(home.path, 'plugins', 'doc_fragments');
      // Ansible imports the part before a dot as a package, so a file of that name stands for its own folder.
      const parts = short
        .split('.')
        .filter((part, index, all) => index === all.length - 1 || !this.files.isFile(join(folder, `${part}.py`)));
      if (!redirect) return this.#constant(`${join(folder, ...parts)}.py`, section);
      name = redirect;
    }
    return undefined;
  }

  #constant(path: string, section: string): Mapping | undefined {
    return remember(this.#fragments, `${path}\0${section}`, () => {
      const text = stringConstants(this.files.read(path).text ?? '').get(section);
      return text === undefined ? undefined : asMapping(parseYaml(text, this.files.limits).value);
    });
  }
}
