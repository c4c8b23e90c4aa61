import { basename, dirname, join } from 'node:path';
import { limitName } from '../../base/limits.js';
import { includeOf, isInclude, type Include } from '../../content/include.js';
import { BLOCK_SECTIONS, builtinName } from '../../content/keywords.js';
import { argumentsOf, readAction } from '../../content/module-args.js';
import { importKeyOf } from '../../content/parse.js';
import type { Arguments, Task } from '../../content/task.js';
import { mappingOf } from '../../jinja/filters.js';
import { asList, asMapping, asText, dig, Mapping, type Value } from '../../yaml/values.js';
import {
  contextAt,
  iterationsOf,
  lookupAt,
  under,
  underCondition,
  unsure,
  type Context,
  type OuterVariables,
} from './export-context.js';
import type { ExportFiles } from './export-files.js';
import type { Findings } from './export-findings.js';
import { isVariableOfRoles, kindOfModule } from './export-kinds.js';
import { readModuleCall } from './export-modules.js';
import { Scope } from './export-scope.js';
import type { ExportSearch } from './export-search.js';
import { asSettled, TemplateFiller } from './export-templates.js';
import { shown } from './fields.js';

const mappingsIn = (value: Value | undefined): Mapping[] => asList(value).flatMap((each) => asMapping(each) ?? []);

/** Goes through an export's plays in the order of a run, and tells `findings` of the variables and tasks on the way. */
export class PlayWalker {
  readonly #files: ExportFiles;
  readonly #reached = new Set<string>();
  readonly #factBudget = { spent: 0 };
  #steps = 0;

  constructor(
    private readonly search: ExportSearch,
    private readonly findings: Findings,
    private readonly outer: OuterVariables,
  ) {
    this.#files = search.files;
  }

  /** Reads a playbook, unless another has imported it. */
  startPlaybook(path: string): void {
    this.#steps = 0;
    if (!this.#reached.has(path)) this.#playbook(path, contextAt(path));
  }

  /** Reads a file of tasks that no play was seen to reach, with the variables of its role. */
  startTasks(path: string): void {
    this.#steps = 0;
    const tasks = this.#files.foldersAbove(path).find((folder) => basename(folder) === 'tasks');
    if (this.#reached.has(path) || (!tasks && this.#files.ofRoles.has(path))) return;
    this.#taskFile(path, tasks ? this.#inRole(dirname(tasks), contextAt(path)) : contextAt(path));
  }

  #scope(context: Context): Scope {
    return new Scope(lookupAt(context, this.outer), this.search, context);
  }

  #enter(path: string, context: Context): { entries: Mapping[]; inner: Context } {
    this.#reached.add(path);
    const entries = context.callers.includes(path) ? [] : this.#files.documents(path).flatMap(mappingsIn);
    return { entries, inner: { ...context, file: path, callers: [...context.callers, path] } };
  }

  #playbook(path: string, context: Context): void {
    const { entries, inner } = this.#enter(path, { ...context, playbookFolder: dirname(path) });
    for (const entry of entries) {
      const [key, here] = [importKeyOf(entry), under(inner, entry)];
      if (key === undefined) {
        this.#play(entry, here);
        continue;
      }
      this.#offerVars(entry, here);
      const imported = this.#find(entry.get(key), '', here, entry.line);
      if (imported) this.#playbook(imported, underCondition(here, entry, this.#scope(here)));
    }
  }

  #play(play: Mapping, outer: Context): void {
    const prompted = mappingsIn(play.get('vars_prompt')).flatMap((each) => asText(each.get('name')) ?? []);
    for (const name of prompted) outer.facts.set(name, []);
    let context = outer;
    const loaded = asList(play.get('vars_files')).flatMap((entry) => {
      // An entry that is a list means the first of its files that exists.
      const existing = asList(entry).find((each) => this.#locate(each, 'vars', context));
      const found = this.#variablesIn(
        this.search.filesAt(this.#find(existing ?? asList(entry)[0], 'vars', context, play.lineOf('vars_files'))),
      );
      context = { ...context, variables: [...found.map(({ mapping }) => mapping), ...context.variables] };
      return found;
    });
    for (const mapping of mappingsIn(play.get('vars')))
      this.findings.offer(mapping, context.file, this.#scope(context), true);
    this.#offerFiles(loaded, context);
    this.#tasks(mappingsIn(play.get('pre_tasks')), context);
    for (const entry of asList(play.get('roles'))) this.#roleEntry(entry, context, play.lineOf('roles'));
    for (const section of ['tasks', 'post_tasks']) this.#tasks(mappingsIn(play.get(section)), context);
    this.#tasks(mappingsIn(play.get('handlers')), unsure(context));
  }

  #roleEntry(entry: Value, outer: Context, line: number): void {
    const data = asMapping(entry) ?? new Mapping();
    const name = entry instanceof Mapping ? (data.get('role') ?? data.get('name')) : entry;
    const parameters = [mappingOf([...data].filter(([key]) => key !== 'name')), ...mappingsIn(data.get('vars'))];
    const context = { ...under(outer, data), parameters: [...parameters, ...outer.parameters] };
    this.findings.offer(data, context.file, this.#scope(context), false);
    this.#offerVars(data, context);
    this.#role(name, new Map(), underCondition(context, data, this.#scope(context)), line);
  }

  #role(written: Value | undefined, args: Arguments, outer: Context, line: number): void {
    const scope = this.#scope(outer);
    const textOf = (value: Value | undefined): string | undefined => asText(scope.valueOf(value ?? null));
    const name = textOf(written);
    const role = name && this.search.role(name, outer);
    if (!role) {
      // A collection's role is installed, and the variables that it would read are read in any case.
      if (!name?.includes('.') || name.includes('/')) this.#noteUnfollowed(written, name, outer, line);
      return;
    }
    const context = this.#inRole(role, outer, textOf(args.get('vars_from')), textOf(args.get('defaults_from')));
    for (const meta of this.search.inRole(role, 'meta')) {
      const { entries, inner } = this.#enter(meta, context);
      for (const entry of entries.flatMap((each) => asList(each.get('dependencies')))) this.#roleEntry(entry, inner, 1);
    }
    const from = args.has('tasks_from') ? textOf(args.get('tasks_from')) : 'main';
    if (from === undefined) this.#noteUnfollowed(args.get('tasks_from'), undefined, outer, line);
    else for (const path of this.search.inRole(role, 'tasks', from)) this.#taskFile(path, context);
  }

  #inRole(role: string, outer: Context, varsFrom?: string, defaultsFrom?: string): Context {
    const variables = this.#variablesIn(this.search.inRole(role, 'vars', varsFrom));
    const defaults = this.#variablesIn(this.search.inRole(role, 'defaults', defaultsFrom));
    const context = {
      ...outer,
      role,
      variables: [...variables.map(({ mapping }) => mapping), ...outer.variables],
      roleDefaults: [...defaults.map(({ mapping }) => mapping), ...outer.roleDefaults],
    };
    const scope = this.#scope(context);
    for (const { path, mapping } of [...variables, ...defaults]) {
      // A role's value that something stronger replaces is only an example.
      const inForce = new Mapping();
      mapping.eachLocated((name, value, line) => {
        if (!scope.lookup(name)?.includes(value)) this.findings.taken.add(value);
        else if (this.#files.ofRoles.has(path) || !this.#files.listed.has(path)) inForce.put(name, value, line);
      });
      if (context.runs !== 'never') this.findings.offer(inForce, path, scope, false);
    }
    return context;
  }

  #taskFile(path: string, context: Context): void {
    const { entries, inner } = this.#enter(path, context);
    this.#tasks(entries, inner);
  }

  #tasks(steps: readonly Mapping[], outer: Context): void {
    for (const data of steps) {
      const context = under(outer, data);
      if (!BLOCK_SECTIONS.some((section) => data.has(section))) {
        this.#task(data, context);
        continue;
      }
      const inner = underCondition(context, data, this.#scope(context));
      this.#offerVars(data, inner);
      for (const section of BLOCK_SECTIONS)
        this.#tasks(mappingsIn(data.get(section)), section === 'rescue' ? unsure(inner) : inner);
    }
  }

  #task(data: Mapping, outer: Context): void {
    const { file: path } = outer;
    const read = readAction(data);
    const task: Task = {
      ...read,
      type: 'task',
      id: '',
      path,
      line: data.line,
      data,
      isInclude: isInclude(read.action),
    };
    const [action, include] = [builtinName(read.action ?? ''), includeOf(task)];
    const args = argumentsOf(task);
    // A list of data may have a key such as `project` too, but then it has others beside it.
    const isCall =
      action.includes('.') ||
      action.startsWith('tower_') ||
      (!read.refusal && !args.has('_raw_params') && args.size > 0);
    const kind = isCall ? kindOfModule(action) : undefined;
    const place = (): string => this.#files.placeOf(path, data.line);
    if (kind) this.findings.taken.add(data);
    if (kind || include || action === 'set_fact' || action === 'include_vars')
      for (const iteration of iterationsOf(outer, data, this.#scope(outer))) {
        const { limits } = this.#files.disk;
        if (++this.#steps > limits.possibleCalls) {
          const limit = limitName('possibleCalls', limits);
          this.findings.note(
            `${this.#files.placeOf(outer.start)} runs more tasks than ${limit}. Templates may be missing.`,
          );
          return;
        }
        const scope = this.#scope(iteration);
        const context = underCondition(iteration, data, scope);
        if (kind) readModuleCall({ kind, args, place: place() }, context, scope, this.findings);
        else if (include) this.#include(task, include, context);
        else if (context.runs === 'never') continue;
        else if (action === 'set_fact') this.#setFacts(args, context, data.line);
        else this.#includeVars(args, context, data.line);
      }
    const registered = asText(data.get('register'));
    if (registered) outer.facts.set(registered, []);
  }

  #include(task: Task, { kind, target, passes }: Include, outer: Context): void {
    const parameters = [...mappingsIn(dig(task.data, 'vars')), ...outer.parameters];
    const context = { ...under(outer, passes), parameters };
    // The variables are filled in later, when a loop may have set the facts again.
    if (parameters.length > outer.parameters.length)
      this.#offerVars(task.data, { ...context, facts: new Map(context.facts) });
    if (kind.endsWith('_role')) return this.#role(target, argumentsOf(task), context, task.line);
    const path = this.#find(target, 'tasks', context, task.line);
    if (path) this.#taskFile(path, context);
  }

  #setFacts(args: Arguments, context: Context, line: number): void {
    const scope = this.#scope(context);
    // Most facts have nothing to do with the controller, so one that can't be filled in gets no note here.
    const filler = new TemplateFiller(scope, this.#files.disk.limits, this.#factBudget, () => {});
    const facts = new Mapping();
    for (const [name, value] of args) {
      facts.put(name, asSettled(filler.fill(value)), line);
      if (isVariableOfRoles(name))
        for (const each of [value, ...(scope.valuesOf(value) ?? []).flatMap(asList), ...context.items])
          this.findings.taken.add(each);
    }
    this.#assign([facts], context);
    this.findings.offer(facts, context.file, scope, false);
  }

  #includeVars(args: Arguments, context: Context, line: number): void {
    const written = args.get('_raw_params') ?? args.get('file') ?? args.get('dir');
    const path = this.#find(written, 'vars', context, line);
    // A name that only a run can tell may be that of any of the role's files.
    const isAny =
      path === undefined && context.role !== undefined && this.#scope(context).valueOf(written ?? null) === undefined;
    const loaded = this.#variablesIn(
      this.search.filesAt(isAny ? this.#files.inside(join(context.role, 'vars')) : path),
    );
    const mappings = loaded.map(({ mapping }) => mapping);
    const name = asText(args.get('name'));
    if (name) return this.#assign([mappingOf([[name, mappingOf(mappings.flatMap((each) => [...each]))]])], context);
    this.#assign(mappings, isAny ? unsure(context) : context);
    this.#offerFiles(loaded, context);
  }

  /** After a task that may not run, a variable may also still be what it was. */
  #assign(mappings: readonly Mapping[], context: Context): void {
    const { lookup } = this.#scope(context);
    for (const [name, value] of mappings.flatMap((each) => [...each])) {
      const before = context.runs === 'always' ? undefined : lookup(name);
      context.facts.set(name, before?.length === 0 ? [] : [...new Set([value, ...(before ?? [])])]);
    }
  }

  #variablesIn(paths: readonly string[]): { path: string; mapping: Mapping }[] {
    return paths.flatMap((path) =>
      this.#files.documents(path).flatMap((each) => (each instanceof Mapping ? { path, mapping: each } : [])),
    );
  }

  /** A file is read with its own values, although a later one may set the same names. */
  #offerFiles(loaded: readonly { path: string; mapping: Mapping }[], context: Context): void {
    for (const { path, mapping } of loaded) {
      const own = new Map([...mapping].filter(([name]) => context.facts.has(name)));
      const scope = this.#scope({ ...context, parameters: [...context.parameters, own] });
      this.findings.offer(mapping, path, scope, !this.#files.ofRoles.has(path));
    }
  }

  #offerVars(data: Mapping, context: Context): void {
    if (context.runs === 'never') return;
    for (const mapping of mappingsIn(data.get('vars')))
      this.findings.offer(mapping, context.file, this.#scope(context), false);
  }

  #locate(written: Value | undefined, subfolder: string, context: Context): string | undefined {
    const name = asText(this.#scope(context).valueOf(written ?? null));
    return name ? this.search.find(name, subfolder, context) : undefined;
  }

  #find(written: Value | undefined, subfolder: string, context: Context, line: number): string | undefined {
    const path = this.#locate(written, subfolder, context);
    if (!path) this.#noteUnfollowed(written, asText(this.#scope(context).valueOf(written ?? null)), context, line);
    return path;
  }

  #noteUnfollowed(written: Value | undefined, name: string | undefined, context: Context, line: number): void {
    if (context.runs === 'never' || this.search.staysInListedFolders(name, context)) return;
    this.findings.note(
      `${this.#files.placeOf(context.file, line)}: ${shown(asText(written) ?? 'What it names')} was not found in the export, so whatever it defines is missing. Give its folder with --export.`,
    );
  }
}
