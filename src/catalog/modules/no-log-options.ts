import { remember } from '../../base/maps.js';
import { packageText } from '../../base/package.js';
import type { NoLogOptions } from '../../content/secret-values.js';
import type { Files } from '../../source/files.js';
import type { CollectionSet } from '../collection-set.js';
import type { Resolution } from '../resolve-module.js';
import { aliasesIn, DECLARATION } from './declared-options.js';
import { CodeReader } from './module-code.js';
import { skimImports } from './python-code.js';
import { withoutDocs } from './python-tree.js';

/** What `bin/no-log-table.js` writes: for each collection, its modules by the options that they mark. */
type Table = Readonly<Record<string, Readonly<Record<string, string>>>>;

const MARK = /\bno_log["']?\]?\s*[=:]\s*\$?true\b/i;
/** A declaration's start, a mark, a list of aliases, a bracket, and the strings and comments in which a bracket is none. */
const PART = new RegExp(
  String.raw`${DECLARATION.source}|["']?${MARK.source}|["']?\baliases["']?\s*[=:]\s*(?:@?[[(][^\])]*[\])]|[^;}\n]*)|[(){}]|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*`,
  'gi',
);
const HOLDS_OPTIONS = /^(options|\w*(spec|args|arguments|params|fields))$/i;

let byFqcn: Map<string, string[]> | undefined;
let byShortName: Map<string, string[]> | undefined;

/** Finds the options whose values a module keeps out of logs. Only its code says so, never its docs. */
export class NoLogReader {
  readonly #code: CodeReader;
  readonly #files = new Map<string, string[]>();
  readonly #modules = new Map<string, readonly string[]>();

  constructor(
    private readonly files: Files,
    private readonly indexed: ReadonlyMap<string, { readonly noLog?: readonly string[] }>,
  ) {
    this.#code = new CodeReader(files, skimImports);
  }

  /** What the module's code marks, and what the module of that name in the `ansible` package does. */
  of(action: string, { module, path, failure }: Resolution, collections: CollectionSet): NoLogOptions {
    const shipped = shippedOptions(module ?? action, failure !== undefined);
    return new Set([...shipped, ...(path === null ? [] : this.byCode(path, collections))]);
  }

  byCode(path: string, collections: CollectionSet): readonly string[] {
    if (this.indexed.has(path)) return this.indexed.get(path)?.noLog ?? [];
    const inFile = (file: string): string[] =>
      remember(this.#files, file, () => markedIn(this.files.read(file).text ?? ''));
    return remember(this.#modules, path, () =>
      [...new Set(this.#code.of(path, collections).paths.flatMap(inFile))].sort(),
    );
  }
}

/** A short name that was not found may be that of any collection's module. */
function shippedOptions(name: string, isMissing: boolean): readonly string[] {
  if (!byFqcn || !byShortName) {
    [byFqcn, byShortName] = [new Map(), new Map()];
    const table = JSON.parse(packageText('dist/catalog/modules/core-no-log.json')) as Table;
    for (const [collection, groups] of Object.entries(table)) {
      for (const [options, modules] of Object.entries(groups)) {
        for (const module of modules.split(' ')) {
          byFqcn.set(`${collection}.${module}`, [options]);
          remember(byShortName, module, () => []).push(options);
        }
      }
    }
  }
  const found = byFqcn.get(name) ?? (isMissing ? byShortName.get(name) : undefined);
  return found?.flatMap((options) => options.split(' ')) ?? [];
}

interface Declaration {
  readonly names: string[];
  readonly parent: Declaration | undefined;
  isMarked?: boolean;
}

/** The marked options of a Python or PowerShell file with their aliases, as `name` or `parent.name`. */
export function markedIn(whole: string): string[] {
  if (!MARK.test(whole)) return [];
  const source = withoutDocs(whole);
  const all: Declaration[] = [];
  const open: (Declaration | undefined)[] = [];
  for (const { 0: part, 1: name } of source.matchAll(PART)) {
    const own = open.at(-1);
    if (name !== undefined) {
      // An option is a suboption only through `options`. Any other mapping around it is a whole argument spec.
      const parent = own?.names[0] === 'options' ? open.at(-2) : undefined;
      const declaration = { names: [name], parent: HOLDS_OPTIONS.test(parent?.names[0] ?? '') ? undefined : parent };
      all.push(declaration);
      open.push(declaration);
    } else if (part === '(' || part === '{') open.push(undefined);
    else if (part === ')' || part === '}') open.pop();
    else if (own && /^["']?aliases["']?\s*[=:]/.test(part)) own.names.push(...aliasesIn(part));
    else if (own && /^["']?no_log/.test(part) && MARK.test(part)) own.isMarked = true;
  }
  return all
    .filter(({ isMarked }) => isMarked)
    .flatMap(({ names, parent }) => parent?.names.flatMap((above) => names.map((name) => `${above}.${name}`)) ?? names);
}
