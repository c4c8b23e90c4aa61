// `ModuleDocs` leaves descriptions out, since an index holds no text of a collection. A draft reads a few of them.
import { join } from 'node:path';
import { remember } from '../../base/maps.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { stringConstants } from '../../catalog/modules/python-strings.js';
import type { Files } from '../../source/files.js';
import { parseYaml } from '../../yaml/parse.js';
import { asTexts, dig, type Value } from '../../yaml/values.js';

export class Descriptions {
  readonly #sections = new Map<string, Value | undefined>();

  constructor(
    private readonly files: Files,
    private readonly collections: CollectionSet,
  ) {}

  /** Of a key at the top of the result. */
  ofReturn(path: string, key: string): string {
    return firstSentence(dig(this.#section(path, 'RETURN'), key, 'description'));
  }

  /** Of an option of the module or of its doc fragments. A suboption is written `provider.server`. */
  ofOption(path: string, option: string): string {
    const own = this.#section(path, 'DOCUMENTATION');
    const fragments = asTexts(dig(own, 'extends_documentation_fragment')).map((name) => this.#fragment(name));
    const keys = option.replaceAll('.', '.suboptions.').split('.');
    const given = [own, ...fragments].map((docs) => dig(docs, 'options', ...keys, 'description'));
    return firstSentence(given.find((each) => each !== undefined));
  }

  #fragment(name: string): Value | undefined {
    const [namespace, collection, file, section = 'DOCUMENTATION'] = name.trim().split('.');
    const home = this.collections.get(`${namespace}.${collection}`);
    if (!home || !/^\w+$/.test(file ?? '')) return undefined;
    return this.#section(join(home.path, 'plugins', 'doc_fragments', `${file}.py`), section.toUpperCase());
  }

  #section(path: string, name: string): Value | undefined {
    return remember(this.#sections, `${path}\0${name}`, () => {
      // The docs of a module in another language stand in a Python file beside it.
      const text = stringConstants(this.files.read(path.replace(/\.\w+$/, '.py')).text ?? '').get(name);
      return text === undefined ? undefined : parseYaml(text, this.files.limits).value;
    });
  }
}

/** The later ones tell of defaults and special cases, and not of what the thing is. */
const firstSentence = (description: Value | undefined): string => asTexts(description)[0]?.split(/\.\s/)[0] ?? '';
