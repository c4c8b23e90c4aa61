// The files of the project that a task, a template or a variable names, before any variable is filled in.
import { memoized } from '../../base/maps.js';
import { splitWords } from '../../content/key-value.js';
import { builtinName, flagOf } from '../../content/keywords.js';
import { argumentsOf, loopKeyOf } from '../../content/module-args.js';
import type { Task } from '../../content/task.js';
import { piecesOf } from '../../jinja/lexer.js';
import type { Token } from '../../jinja/parser.js';
import { isTemplate } from '../../jinja/template.js';
import { asList, asText, Mapping, Sequence, type Value } from '../../yaml/values.js';

/** Where Ansible looks for a file within a role or beside a playbook. It also tells what the file is. */
export type Subfolder = 'files' | 'templates' | 'vars';

export interface NamedFile {
  /** It may be a template, and that may give a list of names. */
  readonly name: string;
  readonly subfolder: Subfolder;
  /** Whether `*` in it stands for any text. */
  readonly isGlob?: boolean;
  /** Whether it is the `dir` of `include_vars`, which has one place and no search path. */
  readonly isVarsFolder?: boolean;
  /** Whether the file may go unread though the task runs, as under a Jinja `if`. */
  readonly isOptional?: boolean;
}

/** By a module's last name, the options that name a file on the machine that runs Ansible. */
const OPTIONS: readonly (readonly [module: RegExp, options: Readonly<Record<string, Subfolder>>])[] = [
  [/^(win_)?template$/, { src: 'templates' }],
  [/^((win_)?copy|unarchive|patch|uri|assemble|synchronize|net_put)$/, { src: 'files' }],
  [/^script$/, { cmd: 'files', _raw_params: 'files' }],
  [/^include_vars$/, { file: 'vars', _raw_params: 'vars', dir: 'vars' }],
  [/^k8s$/, { src: 'files', template: 'templates' }],
  [/^(?!.*_facts)\w+_config$/, { src: 'templates' }],
];
/** These options of `include_vars` choose among the files of its folder. */
const FILTERS = ['depth', 'files_matching', 'ignore_files', 'extensions'];

const LOOKUPS: ReadonlyMap<string, Omit<NamedFile, 'name'>> = new Map([
  ['file', { subfolder: 'files' }],
  ['unvault', { subfolder: 'files' }],
  ['template', { subfolder: 'templates' }],
  ['fileglob', { subfolder: 'files', isGlob: true, isOptional: true }],
  ['community.general.filetree', { subfolder: 'files', isOptional: true }],
  ['filetree', { subfolder: 'files', isOptional: true }],
]);

export const filesNamedByTask = memoized((task: Task): readonly NamedFile[] => {
  const loopKey = loopKeyOf(task) ?? '';
  const ofLoop = LOOKUPS.get(builtinName(loopKey.slice('with_'.length)));
  const terms = ofLoop ? asList(task.data.get(loopKey)).flatMap((term) => asText(term) ?? []) : [];
  const ofKeys = [...task.data].flatMap(([key, value]) =>
    // A variable is evaluated only if something reads it, and `until` and the like only on some outcomes.
    lookupsIn(value).map((each) => (key === task.action || key === loopKey ? each : { ...each, isOptional: true })),
  );
  return [...ofOptions(task), ...(ofLoop ? terms.map((name) => ({ ...ofLoop, name })) : []), ...ofKeys];
});

function ofOptions(task: Task): NamedFile[] {
  const action = task.action ?? '';
  const module = action.slice(action.lastIndexOf('.') + 1);
  const options = OPTIONS.find(([pattern]) => pattern.test(module))?.[1];
  if (!options) return [];
  const args = argumentsOf(task);
  const isRemote = flagOf(args.get('remote_src')) ?? (module === 'assemble' || flagOf(args.get('copy')) === false);
  if (isRemote === true) return [];
  // The other modules read the file on the managed host, which may or may not be this machine.
  const isOptional =
    isRemote === 'templated' ||
    /^(synchronize|k8s|assemble|\w+_config)$/.test(module) ||
    FILTERS.some((key) => args.has(key));
  return Object.entries(options).flatMap(([option, subfolder]) =>
    asList(args.get(option)).flatMap((value) => {
      const text = asText(value instanceof Mapping ? value.get('path') : value);
      const name = module === 'script' ? splitWords(text ?? '')[0]?.text.replace(/^(["'])(.*)\1$/, '$2') : text;
      return name ? [{ name: name.trim(), subfolder, isOptional, isVarsFolder: option === 'dir' }] : [];
    }),
  );
}

/** The files that the lookups in a value name, at any depth. */
export function lookupsIn(value: Value | undefined): NamedFile[] {
  if (value instanceof Sequence) return value.items.flatMap(lookupsIn);
  if (value instanceof Mapping) return [...value.values()].flatMap(lookupsIn);
  return isTemplate(value) && /\b(lookup|query|q)\s*\(/.test(value) ? filesNamedInJinja(value) : [];
}

/** The files that a template includes, imports, extends or looks up. */
export function filesNamedInJinja(text: string): NamedFile[] {
  const pieces = piecesOf(text).filter((piece) => piece.type !== 'text');
  const isBranched = pieces.some(({ tokens }) =>
    tokens.some((each) => /^(if|for|macro|and|or|default|d)$/.test(each.text)),
  );
  return pieces.flatMap(({ type, tokens }) => {
    const found = tokens.flatMap((token, index) => {
      const isLookup = /^(lookup|query|q)$/.test(token.text) && tokens[index + 1]?.text === '(';
      const [plugin = '', ...terms] = isLookup ? argumentsAt(tokens.slice(index + 2)) : [];
      const kind = LOOKUPS.get(builtinName(plugin.slice(1, -1)));
      return kind
        ? terms.filter((term) => !/^\w+ = /.test(term)).map((term) => ({ ...kind, name: `{{ ${term} }}` }))
        : [];
    });
    if (type === 'statement' && /^(include|import|from|extends)$/.test(tokens[0]?.text ?? '')) {
      const end = tokens.findIndex((each, index) => index > 1 && /^(ignore|with|without|as|import)$/.test(each.text));
      const [name] = argumentsAt(tokens.slice(1, end < 0 ? undefined : end));
      found.push({ name: `{{ ${name} }}`, subfolder: 'templates', isOptional: name?.startsWith('[') });
    }
    return isBranched ? found.map((each) => ({ ...each, isOptional: true })) : found;
  });
}

/** The text of each argument, up to the bracket that closes their list. */
function argumentsAt(tokens: readonly Token[]): string[] {
  const all: string[][] = [[]];
  let depth = 0;
  for (const { text } of tokens) {
    if (/^[([{]$/.test(text)) depth++;
    if (/^[)\]}]$/.test(text) && --depth < 0) break;
    if (text === ',' && depth === 0) all.push([]);
    else all.at(-1)?.push(text);
  }
  return all.map((parts) => parts.join(' '));
}
