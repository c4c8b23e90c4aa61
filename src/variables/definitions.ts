import { join } from 'node:path';
import { groupBy, remember, unique } from '../base/maps.js';
import { HOLE, type Pattern } from '../base/wildcards.js';
import { isType } from '../content/content-item.js';
import { builtinName, OVERRIDING_KEYWORDS } from '../content/keywords.js';
import type { ContentLoader } from '../content/loader.js';
import { argumentsOf, loopKeyOf } from '../content/module-args.js';
import type { Play, PlaybookImport } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import { filesUnder, roleFile } from '../content/role-layout.js';
import type { Block, Task } from '../content/task.js';
import { expand } from '../content/templated-path.js';
import { isTemplate, patternOf } from '../jinja/template.js';
import { asList, asMapping, asText, asTexts, dig, Mapping, type Value } from '../yaml/values.js';
import { findDataFiles, type Found, type SearchOrigin } from './find-vars-and-templates.js';
import { variablesIn, type Variable, type VariableKind } from './precedence.js';

/** What can hold variables for the content under it. */
export type VariableOwner = PlaybookImport | Play | RoleEntry | Role | Block | Task;

const SETTERS = /^(ansible\.(builtin|legacy)\.)?(set_fact|include_vars|add_host)$|(^|\.)cli_parse$/;
/** Any other key of a role entry is a parameter, also one that is a keyword on a task. */
const ENTRY_KEYWORDS = new Set([
  ...OVERRIDING_KEYWORDS.filter((keyword) => keyword !== 'notify'),
  ...'role name vars when tags collections environment module_defaults'.split(' '),
]);
const NONE: readonly Variable[] = [];

/** Reads the definitions that each piece of content makes, once. */
export class Definitions {
  /** The plays and tasks that load variables from a file that could not be told or read. */
  readonly loadsUnknownNames = new Set<Play | Task>();
  /** For such a task, what the names look like. */
  readonly unknownNames = new Map<Task, readonly Pattern[]>();
  readonly #inRoles = new Map<Role, Map<string, readonly Variable[]>>();
  readonly #held = new Map<VariableOwner, readonly Variable[]>();
  readonly #byName = new Map<VariableOwner, Map<string, Variable[]>>();
  readonly #set = new Map<Task, Variable[]>();

  constructor(
    private readonly loader: ContentLoader,
    private readonly playbookFolders: ReadonlySet<string>,
  ) {}

  /** A role's `defaults` or `vars`: from `main`, or from the file that the calling task names in its place. */
  inRoleFolder(role: Role, folder: 'defaults' | 'vars', caller?: Task): readonly Variable[] {
    const from = caller && asText(argumentsOf(caller).get(folder === 'vars' ? 'vars_from' : 'defaults_from'));
    const kind = folder === 'vars' ? 'role-vars' : 'role-default';
    const known = remember(this.#inRoles, role, () => new Map<string, readonly Variable[]>());
    return remember(known, from ? `${folder}\0${from}` : folder, () => {
      if (!from || from === 'main') return this.ownedBy(role).filter((variable) => variable.kind === kind);
      const { workspace } = this.loader;
      const [parent, possible] = [join(role.path, folder), isTemplate(from)];
      const named = possible
        ? unique(['', `.${HOLE}`].flatMap((end) => expand(workspace, parent, patternOf(from) + end)))
        : [roleFile(workspace.files, role.path, folder, from) ?? join(parent, from)];
      return named
        .filter((path) => workspace.permits(path, role.path))
        .flatMap((path) => (workspace.files.isFile(path) ? path : filesUnder(workspace.files, path)))
        .filter((path) => !workspace.isExcluded(path))
        .flatMap((path) => {
          const main = this.ownedBy(role).filter((variable) => variable.path === path);
          return main.length > 0 && !possible
            ? main
            : variablesIn(this.loader.variables(path), path, kind, { possible });
        });
    });
  }

  /** The variables that are in scope under a holder. Within one kind, a later one wins. */
  ownedBy(owner: VariableOwner): readonly Variable[] {
    if (isType(owner, 'task') && !owner.isInclude && !owner.data.has('vars') && !loopKeyOf(owner)) return NONE;
    return remember(this.#held, owner, () => this.#read(owner));
  }

  named(owner: VariableOwner, name: string): readonly Variable[] {
    const owned = this.ownedBy(owner);
    if (owned.length === 0) return NONE;
    return remember(this.#byName, owner, () => groupBy(owned, (each) => each.name)).get(name) ?? NONE;
  }

  /** The variables that a task leaves on its host for the rest of the run. */
  setBy(task: Task, role: string | undefined): readonly Variable[] {
    if (!task.data.has('register') && !SETTERS.test(task.action ?? '')) return NONE;
    return remember(this.#set, task, () => {
      const action = builtinName(task.action ?? '');
      const { path, data } = task;
      const made = (name: string, kind: VariableKind, line: number, value?: Value): Variable => ({
        name,
        kind,
        path,
        line,
        value,
        task,
      });
      // From ansible-core 2.21 it may map several names to expressions.
      const register = data.get('register');
      const names = register instanceof Mapping ? [...register.keys()] : asTexts(register);
      const registered = names.filter(Boolean).map((name) => made(name, 'register', data.lineOf('register')));
      if (action === 'include_vars') return [...this.#included(task, role), ...registered];
      if (action.endsWith('cli_parse'))
        return [
          ...asTexts(argumentsOf(task).get('set_fact')).map((name) => made(name, 'set_fact', task.line)),
          ...registered,
        ];
      if (action !== 'set_fact' && action !== 'add_host') return registered;
      const args = [...argumentsOf(task)];
      const unknown = args.flatMap(([name]) =>
        isTemplate(name) || /^_\w+_params$/.test(name) ? patternOf(name.replace(/^_\w+_params$/, HOLE)) : [],
      );
      if (unknown.length > 0) this.#noteUnknown(task, unknown);
      const notVariables =
        action === 'set_fact'
          ? /^(cacheable|_\w+_params)$|\W/
          : /^(name|host|hostname|groups?|groupname|_\w+_params)$|\W/;
      const lineOf = (name: string): number => asMapping(data.get(task.action ?? ''))?.lineOf(name) ?? task.line;
      const kind = action === 'set_fact' ? 'set_fact' : 'inventory-host';
      return [
        ...args
          .filter(([name]) => !notVariables.test(name))
          .map(([name, value]) => made(name, kind, lineOf(name), value)),
        ...registered,
      ];
    });
  }

  #read(owner: VariableOwner): Variable[] {
    if ('type' in owner && owner.type === 'role') return this.#ofRole(owner);
    const { data, path } = owner;
    // `vars` may still be a list of mappings.
    const vars = (kind: VariableKind): Variable[] =>
      asList(data.get('vars')).flatMap((each) => variablesIn(asMapping(each), path, kind));
    if (!('type' in owner)) {
      const params = variablesIn(data, path, 'role-param').filter(({ name }) => !ENTRY_KEYWORDS.has(name));
      return [...vars('role-vars'), ...params];
    }
    if (owner.type === 'import') return vars('play-vars');
    if (owner.type === 'block') return vars('block-vars');
    if (owner.type === 'play') return [...vars('play-vars'), ...this.#ofPlay(owner)];
    const action = builtinName(owner.action ?? '');
    const args = /^include/.test(action) && action !== 'include_vars' ? argumentsOf(owner) : undefined;
    const inline = action === 'include' ? [...(args ?? [])].filter(([name]) => !name.startsWith('_')) : [];
    const ownKind = /^import_/.test(action) ? 'block-vars' : 'task-vars';
    return [
      ...vars(args ? 'include-param' : ownKind),
      ...inline.map(([name, value]): Variable => ({ name, value, kind: 'include-param', path, line: owner.line })),
      ...variablesIn(asMapping(dig(args?.get('apply'), 'vars')), path, 'block-vars'),
      ...loopVariables(owner),
    ];
  }

  #ofRole(role: Role): Variable[] {
    const { loader } = this;
    const { defaults, vars } = loader.roleVariables(role);
    const specFile =
      roleFile(loader.workspace.files, role.path, 'meta', 'argument_specs') ??
      roleFile(loader.workspace.files, role.path, 'meta');
    const entryPoints =
      specFile === undefined ? undefined : asMapping(loader.variables(specFile)?.get('argument_specs'));
    return [
      ...[...(entryPoints?.values() ?? [])].flatMap((spec) =>
        variablesIn(asMapping(dig(spec, 'options')), specFile ?? '', 'argument-spec', { value: undefined }),
      ),
      ...defaults.flatMap(({ data, path }) => variablesIn(data, path, 'role-default')),
      ...vars.flatMap(({ data, path }) => variablesIn(data, path, 'role-vars')),
    ];
  }

  #ofPlay(play: Play): Variable[] {
    const { data, path } = play;
    const prompts = asList(data.get('vars_prompt')).flatMap((prompt): Variable[] => {
      const name = asText(dig(prompt, 'name'));
      return name
        ? [{ name, kind: 'vars_prompt', path, line: asMapping(prompt)?.line ?? play.line, value: undefined }]
        : [];
    });
    // An item that is a list names alternatives, of which the first that exists is read.
    const files = asList(data.get('vars_files')).map((item) =>
      this.#firstFound(asTexts(item), { path, role: undefined }),
    );
    return [...prompts, ...files.flatMap((found) => this.#load(play, found, 'vars_files'))];
  }

  #included(task: Task, role: string | undefined): Variable[] {
    const name = asText(argumentsOf(task).get('name'));
    const found = this.#includedFiles(task, role);
    // A merged dictionary is none of those that are written.
    const merges = argumentsOf(task).get('hash_behaviour') === 'merge';
    const merged = (variable: Variable): Variable =>
      merges && variable.value instanceof Mapping ? { ...variable, value: undefined } : variable;
    if (!name) return this.#load(task, found, 'include_vars').map(merged);
    const keys = found.paths.flatMap((path) => [...(asMapping(this.loader.document(path).value)?.keys() ?? [])]);
    return [{ name, kind: 'include_vars', path: task.path, line: task.line, value: undefined, keys, task }];
  }

  #includedFiles(task: Task, role: string | undefined): Found {
    const args = argumentsOf(task);
    const origin = { path: task.path, role };
    const [folder, file] = [args.get('dir'), args.get('file') ?? args.get('_raw_params')].map(asText);
    const { workspace } = this.loader;
    if (folder === undefined) {
      const items = /^\{\{ *item *\}\}$/.test(file ?? '')
        ? asList(task.data.get(loopKeyOf(task) ?? '')).flatMap((item) =>
            asTexts(item instanceof Mapping ? item.get('files') : item),
          )
        : [];
      const all = items.map((item) => this.#findForTask(item, origin).paths);
      return all.flat().length > 0
        ? { paths: unique(all.flat()), templated: true }
        : this.#findForTask(file ?? '', origin);
    }
    const { paths, templated } = this.#findForTask(folder, origin, true);
    // These options choose among the files.
    const isFiltered = ['depth', 'files_matching', 'ignore_files', 'extensions'].some((option) => args.has(option));
    return { paths: paths.flatMap((each) => filesUnder(workspace.files, each)), templated: templated || isFiltered };
  }

  /** Any playbook may run a role or a task file, and its folder is the last place where Ansible looks. */
  #findForTask(name: string, origin: SearchOrigin, folders = false): Found {
    const { workspace } = this.loader;
    const found = findDataFiles(workspace, name, 'vars', origin, folders);
    const isSettled = name.includes('playbook_dir') ? false : found.paths.length > 0 || isTemplate(name);
    if (isSettled || this.loader.kindOf(origin.path) === 'playbook') return found;
    const all = [...this.playbookFolders]
      .map((playbookFolder) => findDataFiles(workspace, name, 'vars', { ...origin, playbookFolder }, folders))
      .filter(({ paths }) => paths.length > 0);
    const paths = unique(all.flatMap((each) => each.paths));
    return paths.length > 0 ? { paths, templated: paths.length > 1 || all.some(({ templated }) => templated) } : found;
  }

  #noteUnknown(by: Play | Task, names: readonly Pattern[] = [HOLE]): void {
    this.loadsUnknownNames.add(by);
    if (by.type === 'task') this.unknownNames.set(by, names);
  }

  #firstFound(names: readonly string[], origin: { path: string; role: undefined }): Found {
    const all = names.map((name) => findDataFiles(this.loader.workspace, name, 'vars', origin));
    const certain = all.findIndex(({ paths, templated }) => paths.length > 0 && !templated);
    const tried = certain < 0 ? all : all.slice(0, certain + 1);
    return { paths: tried.flatMap(({ paths }) => paths), templated: tried.some(({ templated }) => templated) };
  }

  #load(by: Play | Task, { paths, templated }: Found, kind: VariableKind): Variable[] {
    const documents = paths
      .map((path) => this.loader.workspace.identity(path))
      .map((path) => ({ path, value: this.loader.document(path).value }));
    if (documents.length === 0 || documents.some(({ value }) => value === undefined)) this.#noteUnknown(by);
    return documents.flatMap(({ path, value }) =>
      variablesIn(asMapping(value), path, kind, { possible: templated, task: by.type === 'task' ? by : undefined }),
    );
  }
}

export function loopVariableOf({ data }: Task): string {
  return asText(dig(data.get('loop_control'), 'loop_var')) ?? 'item';
}

function loopVariables(task: Task): Variable[] {
  const key = loopKeyOf(task);
  if (key === undefined) return [];
  const names = [loopVariableOf(task), ...asTexts(dig(task.data.get('loop_control'), 'index_var'))];
  return names.map((name) => ({ name, kind: 'loop', path: task.path, line: task.data.lineOf(key), value: undefined }));
}
