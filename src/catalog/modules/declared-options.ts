import { basename, dirname } from 'node:path';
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
/** The older way of PowerShell modules, in which `-name` may be left out. A backtick continues the line. */
const OLD_POWERSHELL = /Get-(?:AnsibleParam|Attr)\b((?:`\r?\n|.)*)/gi;
const OLD_NAME = /-name\s+["']?(\w+)|^\s+(?:-obj\s+)?\$\w+\s+["']?(\w+)/i;
const HANDS_ON = /\b(_execute_module|action_loader)\b|\bclass ActionModule\((?!ActionBase\))/;
const LONGEST_DECLARATION = 20_000;

/** What a module's code says of its options. Ansible goes by that, and the docs can be behind it. */
export interface DeclaredOptions {
  /** The text of each declaration of an option, at any depth. */
  of(name: string): string[];
  hasAlias(name: string): boolean;
  /** Whether it takes its arguments without a spec, so that nothing refuses an unknown one. */
  readonly takesAny: boolean;
  /** Whether the module's own file has a spec, so that its arguments are checked against that. */
  readonly hasSpec: boolean;
  /** Whether a word stands anywhere in the code: as a text in quotes, or also as a name. */
  quotes(word: string): boolean;
  mentions(word: string): boolean;
  /** The action plugin that gets the task's arguments first. */
  readonly action: ActionPlugin | undefined;
}

export interface ActionPlugin {
  /** Whether it names an option in quotes, other than to set a key of that name. */
  reads(name: string): boolean;
  /** Whether it has `_VALID_ARGS`, by which Ansible refuses all other options. */
  readonly listsValid: boolean;
  /** Whether it runs a module or another plugin, which may then get any of the arguments. */
  readonly handsOn: boolean;
}

interface Declarations {
  /** The code without its docs and comment lines. */
  readonly source: string;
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

  /** `routedAction` is the file of an action plugin that the collection's routing puts before the module. */
  of(path: string, collections: CollectionSet, routedAction?: string): DeclaredOptions {
    return remember(this.#modules, `${path}\0${routedAction}`, () => {
      const { paths, own } = this.#code.of(path, collections);
      const all = paths.map((file) => this.#read(file));
      const action =
        routedAction ?? paths.slice(0, own.length).find((file) => /^action(_plugins)?$/.test(basename(dirname(file))));
      const [first] = all;
      return {
        of: (name) => all.flatMap(({ options }) => options.get(name) ?? []),
        hasAlias: (name) => all.some(({ aliases }) => aliases.has(name)),
        takesAny: first !== undefined && first.readsRaw && !first.hasSpec,
        hasSpec: first?.hasSpec ?? false,
        quotes: (word) => all.some(({ source }) => isQuotedIn(source, word)),
        mentions: (word) => all.some(({ source }) => source.split(/[^\w-]+/).includes(word)),
        action: action === undefined ? undefined : actionPluginOf(this.#read(action).source),
      };
    });
  }

  #read(file: string): Declarations {
    return remember(this.#files, file, () => declarationsIn(this.files.read(file).text ?? ''));
  }
}

export function isQuotedIn(code: string, word: string): boolean {
  return code.includes(`'${word}'`) || code.includes(`"${word}"`);
}

function actionPluginOf(source: string): ActionPlugin {
  const withoutSetKeys = source.replace(/\[["']\w+["']\] *=(?!=)|(?<=[{,]\s*)["']\w+["'] *:/g, '');
  return {
    reads: (name) => isQuotedIn(withoutSetKeys, name),
    listsValid: /\b_VALID_ARGS *=/.test(source),
    handsOn: HANDS_ON.test(source),
  };
}

function declarationsIn(whole: string): Declarations {
  const source = withoutDocs(whole).replace(/^[ \t]*#.*/gm, '');
  const options = new Map<string, string[]>();
  for (const { 0: head, 1: name = '', index } of source.matchAll(DECLARATION)) {
    const start = index + head.length;
    if (SPEC_START.test(source.slice(start, start + 200)))
      remember(options, name, () => []).push(upToClose(source, start));
  }
  const aliases = aliasesIn(source);
  for (const [, call = ''] of source.matchAll(OLD_POWERSHELL)) {
    const [, named, positional] = OLD_NAME.exec(call) ?? [];
    const name = named ?? positional;
    if (name !== undefined) remember(options, name, () => []).push(asDeclaration(call));
    aliases.push(...(/-aliases\s+((?:@\(|["']\w+["']|[, ])+)/i.exec(call)?.[1]?.match(/\w+/g) ?? []));
  }
  return {
    source,
    options,
    aliases: new Set(aliases),
    hasSpec: /argument_spec|AnsibleModule(\]::Create)?\(/.test(source),
    readsRaw: /\b(Parse-Args|_load_params|WANT_JSON)\b/.test(source),
  };
}

/** A call of `Get-AnsibleParam` in the words of a spec. */
function asDeclaration(call: string): string {
  return call.replace(/-failifempty[ :]*/i, 'required=').replace(/-validateset\s+/i, 'choices=');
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
