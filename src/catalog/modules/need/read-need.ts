import { join } from 'node:path';
import { remember } from '../../../base/maps.js';
import type { Files } from '../../../source/files.js';
import { asText } from '../../../yaml/values.js';
import type { CollectionSet } from '../../collection-set.js';
import { splitFqcn } from '../../plugins.js';
import { CodeReader } from '../module-code.js';
import { readPython, skimPython } from '../python-code.js';
import type { DocsReader } from '../read-docs.js';
import { judgeAtGlance, judgeNeed, type Need } from './judge.js';
import type { ModuleFacts } from './signs.js';
import { builtInNeed } from '../../built-in/read.js';

const CONNECTION_FOLDERS = ['cliconf', 'netconf', 'terminal', 'httpapi'];

const NOT_AT_HAND: Need = { kind: 'unsure', because: 'Its code was not found.' };

/** Judges modules by their own files, or takes what the shipped table or an index says of them. */
export class NeedReader {
  readonly #code: CodeReader;
  readonly #skimmed: CodeReader;
  readonly #needs = new Map<string, Need>();

  constructor(
    private readonly files: Files,
    private readonly docs: DocsReader,
    private readonly indexed: ReadonlyMap<string, { readonly need?: Need }>,
  ) {
    this.#code = new CodeReader(files, readPython);
    this.#skimmed = new CodeReader(files, skimPython);
  }

  of(fqcn: string, path: string | null, collections: CollectionSet): Need {
    return this.judged(fqcn, path, collections) ?? builtInNeed(fqcn) ?? NOT_AT_HAND;
  }

  /**
   * The judgement by code, where the table will not do. Parsing takes most of a scan's time if it is done for every
   * module, so the table stands for a published build, and wherever it says `resource`, which can hide no gap.
   */
  judged(fqcn: string, path: string | null, collections: CollectionSet): Need | undefined {
    if (path === null) return undefined;
    const known = this.indexed.get(path)?.need ?? this.#needs.get(path);
    if (known) return known;
    const home = collections.get(splitFqcn(fqcn)[0]);
    const shipped = home && builtInNeed(fqcn);
    if (shipped && (shipped.kind === 'resource' || home.isPublished)) return undefined;
    // An index holds no code.
    if (!this.files.read(path).text?.trim()) return undefined;
    return remember(this.#needs, path, () => this.byCode(fqcn, path, collections));
  }

  /** The parser decides unless a skim shows a cloud's kit, or nothing at all against `host`. */
  byCode(fqcn: string, path: string, collections: CollectionSet): Need {
    const skimmed = this.#skimmed.of(path, collections);
    const plain = judgeAtGlance(skimmed);
    if (plain) return plain;
    const facts = this.#factsOf(fqcn, path, collections);
    // Without docs, only the parser finds the options.
    const need = facts.docs.options ? judgeNeed({ ...facts, code: skimmed }) : undefined;
    return need?.kind === 'host' ? need : judgeNeed({ ...facts, code: this.#code.of(path, collections) });
  }

  #factsOf(fqcn: string, path: string, collections: CollectionSet): Omit<ModuleFacts, 'code'> {
    const [collection, name] = splitFqcn(fqcn);
    const home = collections.get(collection);
    return {
      name,
      docs: this.docs.of(path, collections, false),
      connections: home
        ? CONNECTION_FOLDERS.filter((kind) =>
            this.files.names(join(home.path, 'plugins', kind)).some((file) => /^[a-z].*\.py$/.test(file)),
          )
        : [],
      about: `${collection.replace(/[._]/g, ' ')} ${asText(home?.manifest?.get('description')) ?? ''}`,
    };
  }
}
