import { basename, join } from 'node:path';
import { remember } from '../../../base/maps.js';
import type { Files } from '../../../source/files.js';
import type { CollectionSet } from '../../collection-set.js';
import type { MendedDocs, ModuleDocs } from '../docs.js';
import { CodeReader } from '../module-code.js';
import { skimPython } from '../python-code.js';
import { resultOfCode, resultOfMethod } from './from-code.js';
import { resultOfPowerShell } from './from-powershell.js';
import { joined, resultOfTests } from './from-tests.js';
import { withHandedKey } from './handed-key.js';
import { opened, UNKNOWN, type InferredShape } from './inferred-shape.js';
import { withoutWrapper } from './unwrapped.js';

/** A call that is more than a wrapper handing on its own arguments. */
const OWN_EXIT = /\.exit_json\((?!\*args)/;

/** Infers what modules return from their code and tests, or takes what an index recorded. */
export class ResultReader {
  readonly #results = new Map<string, InferredShape | undefined>();
  readonly #mended = new Map<string, MendedDocs>();
  readonly #code: CodeReader;

  constructor(
    private readonly files: Files,
    private readonly indexed: ReadonlyMap<string, { readonly result?: InferredShape }>,
  ) {
    this.#code = new CodeReader(files, skimPython);
  }

  of(path: string, collections: CollectionSet): InferredShape | undefined {
    return remember(this.#results, path, () => {
      const recorded = this.indexed.get(path)?.result;
      if (recorded) return recorded;
      const tested = resultOfTests(this.files, join(path, '..', '..', '..'), basename(path).replace(/\.\w+$/, ''));
      const coded = this.#ofCode(path, collections);
      return coded && tested ? joined(coded, tested) : (coded ?? tested);
    });
  }

  /** Only code that ends the run itself shows that a documented key is missing, optional or of another type. */
  mayContradictDocs(path: string): boolean {
    const recorded = this.indexed.get(path)?.result;
    if (!recorded) return path.endsWith('.ps1') || (this.files.read(path).text ?? '').includes('exit_json');
    const fields = Object.values(recorded.fields ?? {});
    return recorded.isClosed === true || fields.some(({ kind, isOptional }) => kind !== 'unknown' || isOptional);
  }

  /**
   * For a draft, which loses little by too narrow a view: what a module's base class hands back for it, and the text
   * of its code with its utilities.
   */
  writtenBy(path: string, collections: CollectionSet): { written: InferredShape | undefined; code: string } {
    const { source, utilities } = this.#textsOf(path, collections);
    const written =
      path.endsWith('.py') && !source.includes('exit_json') ? resultOfMethod(source, utilities) : undefined;
    return { written: written?.kind === 'dict' ? written : undefined, code: `${source}\n${utilities}` };
  }

  /** The module's docs, with the resource where the code puts it. The same object if it is there already. */
  mendedDocs(docs: ModuleDocs, path: string, collections: CollectionSet): MendedDocs {
    if (!docs.returns || !path.endsWith('.py')) return docs;
    return remember(this.#mended, path, () => {
      const { source, utilities } = this.#textsOf(path, collections);
      const mended = withoutWrapper(withHandedKey(docs, source, utilities), source);
      const disproved = Object.keys(docs.returns ?? {}).filter((key) => !Object.hasOwn(mended.returns ?? {}, key));
      return mended === docs ? docs : { ...mended, disproved };
    });
  }

  #textsOf(path: string, collections: CollectionSet): { source: string; utilities: string } {
    const [source = '', ...rest] = this.#code.of(path, collections).paths.map((each) => this.files.read(each).text);
    return { source, utilities: rest.join('\n') };
  }

  /** Only that a key is there is sure enough to judge a query by. */
  #keysWritten(path: string, collections: CollectionSet): InferredShape | undefined {
    const keys = Object.keys(this.writtenBy(path, collections).written?.fields ?? {});
    return keys.length > 0
      ? { kind: 'dict', fields: Object.fromEntries(keys.map((key) => [key, UNKNOWN])) }
      : undefined;
  }

  #ofCode(path: string, collections: CollectionSet): InferredShape | undefined {
    const source = this.files.read(path).text ?? '';
    const isPowerShell = path.endsWith('.ps1');
    if (!isPowerShell && !(path.endsWith('.py') && source.includes('exit_json')))
      return this.#keysWritten(path, collections);
    const { own, paths, imports } = this.#code.of(path, collections);
    const utilities = paths
      .slice(1)
      .map((each) => this.files.read(each).text)
      .join('\n');
    const result = isPowerShell ? resultOfPowerShell(`${source}\n${utilities}`) : resultOfCode(source, utilities);
    if (result?.kind !== 'dict') return undefined;
    // An action plugin, a helper that ends the run, or one that was not found may give other results.
    const mayGiveMore =
      own.length > 1 || imports.some((name) => /^(\.|ansible_collections\.)/.test(name)) || OWN_EXIT.test(utilities);
    return mayGiveMore ? opened(result) : result;
  }
}
