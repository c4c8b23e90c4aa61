import { remember } from '../../base/maps.js';
import type { Files } from '../../source/files.js';
import type { CollectionSet } from '../collection-set.js';
import { CodeReader } from './module-code.js';
import { skimPython } from './python-code.js';
import { withoutDocs } from './python-tree.js';

/** `name=dict(`, `'name': {` and PowerShell's `name = @{`. */
export const DECLARATION = /(?<![\w.$-])["']?([\w-]+)["']?\]?\s*[=:]\s*(?:dict\s*\(|@?\{)/g;
const SPEC_START =
  /^\s*(["']?(type|required|default|no_log|choices|aliases|elements|options|fallback|removed_\w+)["']?\s*[=:]|[)}]|\*\*|#)/;
const ALIASES = /\baliases["']?\s*[=:]\s*(?:@?[[(]([^\])]*)|([^;}\n]*))/g;
const OLD_POWERSHELL = /Get-AnsibleParam\b.*?-name\s+["']?(\w+)/gi;
const LONGEST_DECLARATION = 20_000;

/** What a module's code says of its options. Ansible goes by that, and the docs can be behind it. */
export interface DeclaredOptions {
  /** The text of each declaration of an option, at any depth. */
  of(name: string): string[];
  hasAlias(name: string): boolean;
  /** Whether it takes its arguments without a spec, so that nothing refuses an unknown one. */
  readonly takesAny: boolean;
}

interface Declarations {
  readonly options: Map<string, string[]>;
  readonly aliases: Set<string>;
  readonly hasSpec: boolean;
  readonly readsRaw: boolean;
}

export class DeclaredOptionsReader {
  readonly #code: CodeReader;
  readonly #files = new Map<string, Declarations>();
  readonly #modules = new Map<string, DeclaredOptions>();

  constructor(private readonly files: Files) {
    this.#code = new CodeReader(files, skimPython);
  }

  of(path: string, collections: CollectionSet): DeclaredOptions {
    return remember(this.#modules, path, () => {
      const all = this.#code
        .of(path, collections)
        .paths.map((file) => remember(this.#files, file, () => declarationsIn(this.files.read(file).text ?? '')));
      return {
        of: (name) => all.flatMap(({ options }) => options.get(name) ?? []),
        hasAlias: (name) => all.some(({ aliases }) => aliases.has(name)),
        takesAny: all[0] !== undefined && all[0].readsRaw && !all[0].hasSpec,
      };
    });
  }
}

function declarationsIn(whole: string): Declarations {
  const source = withoutDocs(whole);
  const options = new Map<string, string[]>();
  for (const { 0: head, 1: name = '', index } of source.matchAll(DECLARATION)) {
    const start = index + head.length;
    if (SPEC_START.test(source.slice(start, start + 200)))
      remember(options, name, () => []).push(upToClose(source, start));
  }
  const aliases = [...aliasesIn(source), ...Array.from(source.matchAll(OLD_POWERSHELL), ([, name = '']) => name)];
  return {
    options,
    aliases: new Set(aliases),
    hasSpec: /argument_spec|AnsibleModule(\]::Create)?\(/.test(source),
    readsRaw: /\b(Parse-Args|_load_params|WANT_JSON)\b/.test(source),
  };
}

export function aliasesIn(source: string): string[] {
  return Array.from(
    source.matchAll(ALIASES),
    ([, listed, bare]) => (listed ?? bare ?? '').match(/[\w-]+/g) ?? [],
  ).flat();
}

function upToClose(source: string, start: number): string {
  const text = source.slice(start, start + LONGEST_DECLARATION);
  let depth = 1;
  for (const { 0: bracket, index } of text.matchAll(/[(){}]/g)) {
    depth += '({'.includes(bracket) ? 1 : -1;
    if (depth === 0) return text.slice(0, index);
  }
  return text;
}
