import { groupBy, remember } from '../base/maps.js';
import { builtinName, isTaskKeyword } from '../content/keywords.js';
import type { ContentLoader } from '../content/loader.js';
import { argumentsOf, loopKeyOf } from '../content/module-args.js';
import type { Play, PlaybookImport } from '../content/playbook.js';
import { filesUnder, roleFile } from '../content/role-layout.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Block, Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import { asList, asMapping, asText, asTexts, dig, Mapping, type Value } from '../yaml/values.js';
import { findDataFiles, type Found } from './find-vars-and-templates.js';
import { variablesIn, type Variable, type VariableKind } from './precedence.js';

/** What can hold variables for the content under it. */
export type VariableOwner = PlaybookImport | Play | RoleEntry | Role | Block | Task;

const SETTERS = /^(ansible\.(builtin|legacy)\.)?(set_fact|include_vars|add_host)$/;
const NONE: readonly Variable[] = [];

/** Reads the definitions that each piece of content makes, once. */
export class Definitions {
  /** The plays and tasks that load variables from a file that could not be told or read. */
  readonly loadsUnknownNames = new Set<Play | Task>();
  readonly #held = new Map<VariableOwner, Variable[]>();
  readonly #byName = new Map<VariableOwner, Map<string, Variable[]>>();
  readonly #set = new Map<Task, Variable[]>();

  constructor(private readonly loader: ContentLoader) {}

  /** The variables that are in scope under a holder. Within one kind, a later one wins. */
  ownedBy(owner: VariableOwner): Variable[] {
    return remember(this.#held, owner, () => this.#read(owner));
  }

  named(owner: VariableOwner, name: string): readonly Variable[] {
    return remember(this.#byName, owner, () => groupBy(this.ownedBy(owner), (each) => each.name)).get(name) ?? NONE;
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
      const names = [...(asMapping(data.get('register'))?.keys() ?? asTexts(data.get('register')))];
      const registered = names.filter(Boolean).map((name) => made(name, 'register', data.lineOf('register')));
      if (action === 'include_vars') return [...this.#included(task, role), ...registered];
      if (action !== 'set_fact' && action !== 'add_host') return registered;
      const args = [...argumentsOf(task)];
      if (args.some(([name]) => isTemplate(name) || name.endsWith('_params'))) this.loadsUnknownNames.add(task);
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
      const params = variablesIn(data, path, 'role-param').filter(
        ({ name }) => !isTaskKeyword(name) && !/^(role|src|version|scm)$/.test(name),
      );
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
    const args = argumentsOf(task);
    const place = { path: task.path, role };
    const [folder, file, name] = [args.get('dir'), args.get('file') ?? args.get('_raw_params'), args.get('name')].map(
      asText,
    );
    if (name) return [{ name, kind: 'include_vars', path: task.path, line: task.line, value: undefined, task }];
    const { workspace } = this.loader;
    if (folder === undefined) {
      const items = /^\{\{ *item *\}\}$/.test(file ?? '')
        ? asList(task.data.get(loopKeyOf(task) ?? '')).flatMap((item) =>
            asTexts(item instanceof Mapping ? item.get('files') : item),
          )
        : [];
      const all = items.map((item) => findDataFiles(workspace, item, 'vars', place).paths);
      const found =
        all.flat().length > 0
          ? { paths: [...new Set(all.flat())], templated: true }
          : findDataFiles(workspace, file ?? '', 'vars', place);
      return this.#load(task, found, 'include_vars');
    }
    const { paths, templated } = findDataFiles(workspace, folder, 'vars', place, true);
    return this.#load(
      task,
      { paths: paths.flatMap((each) => filesUnder(workspace.files, each)), templated },
      'include_vars',
    );
  }

  #firstFound(names: readonly string[], place: { path: string; role: undefined }): Found {
    const all = names.map((name) => findDataFiles(this.loader.workspace, name, 'vars', place));
    const certain = all.findIndex(({ paths, templated }) => paths.length > 0 && !templated);
    const tried = certain < 0 ? all : all.slice(0, certain + 1);
    return { paths: tried.flatMap(({ paths }) => paths), templated: tried.some(({ templated }) => templated) };
  }

  #load(by: Play | Task, { paths, templated }: Found, kind: VariableKind): Variable[] {
    const documents = paths
      .map((path) => this.loader.workspace.identity(path))
      .map((path) => ({ path, value: this.loader.document(path).value }));
    if (documents.length === 0 || documents.some(({ value }) => value === undefined)) this.loadsUnknownNames.add(by);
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
