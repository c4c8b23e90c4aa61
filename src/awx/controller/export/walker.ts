import { basename, dirname } from 'node:path';
import { limitName } from '../../../base/limits.js';
import { includeOf, isInclude, type Include } from '../../../content/include.js';
import { BLOCK_SECTIONS, builtinName } from '../../../content/keywords.js';
import { argumentsOf, readAction } from '../../../content/module-args.js';
import { importKeyOf } from '../../../content/parse.js';
import type { Arguments, Task } from '../../../content/task.js';
import { mappingOf } from '../../../jinja/filters.js';
import { asList, asMapping, asText, dig, Mapping, type Value } from '../../../yaml/values.js';
import {
  contextAt,
  iterationsOf,
  mappingsIn,
  under,
  underCondition,
  unsure,
  type Context,
  type OuterVariables,
} from './context.js';
import type { ExportFiles } from './files.js';
import type { Findings } from './findings.js';
import { kindOfModule } from './kinds.js';
import { readModuleCall } from './modules.js';
import type { ExportSearch } from './search.js';
import { PlayVariables } from './variables.js';

/** Goes through an export's plays in the order of a run, and tells `findings` of the variables and tasks on the way. */
export class PlayWalker {
  readonly #files: ExportFiles;
  readonly #reached = new Set<string>();
  readonly #variables: PlayVariables;
  #steps = 0;

  constructor(
    private readonly search: ExportSearch,
    private readonly findings: Findings,
    outer: OuterVariables,
  ) {
    this.#files = search.files;
    this.#variables = new PlayVariables(search, findings, outer);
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
    this.#taskFile(path, tasks ? this.#variables.inRole(dirname(tasks), contextAt(path)) : contextAt(path));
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
      this.#variables.offerVars(entry, here);
      const imported = this.#variables.find(entry.get(key), '', here, entry.line);
      if (imported) this.#playbook(imported, underCondition(here, entry, this.#variables.scope(here)));
    }
  }

  #play(play: Mapping, outer: Context): void {
    const prompted = mappingsIn(play.get('vars_prompt')).flatMap((each) => asText(each.get('name')) ?? []);
    for (const name of prompted) outer.facts.set(name, []);
    let context = outer;
    const loaded = asList(play.get('vars_files')).flatMap((entry) => {
      // An entry that is a list means the first of its files that exists.
      const existing = asList(entry).find((each) => this.#variables.locate(each, 'vars', context));
      const found = this.#variables.variablesIn(
        this.search.filesAt(
          this.#variables.find(existing ?? asList(entry)[0], 'vars', context, play.lineOf('vars_files')),
        ),
      );
      context = { ...context, variables: [...found.map(({ mapping }) => mapping), ...context.variables] };
      return found;
    });
    for (const mapping of mappingsIn(play.get('vars')))
      this.findings.offer(mapping, context.file, this.#variables.scope(context), true);
    this.#variables.offerFiles(loaded, context);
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
    this.findings.offer(data, context.file, this.#variables.scope(context), false);
    this.#variables.offerVars(data, context);
    this.#role(name, new Map(), underCondition(context, data, this.#variables.scope(context)), line);
  }

  #role(written: Value | undefined, args: Arguments, outer: Context, line: number): void {
    const scope = this.#variables.scope(outer);
    const textOf = (value: Value | undefined): string | undefined => asText(scope.valueOf(value ?? null));
    const name = textOf(written);
    const role = name && this.search.role(name, outer);
    if (!role) {
      // A collection's role is installed, and the variables that it would read are read in any case.
      if (!name?.includes('.') || name.includes('/')) this.#variables.noteUnfollowed(written, name, outer, line);
      return;
    }
    const context = this.#variables.inRole(
      role,
      outer,
      textOf(args.get('vars_from')),
      textOf(args.get('defaults_from')),
    );
    for (const meta of this.search.inRole(role, 'meta')) {
      const { entries, inner } = this.#enter(meta, context);
      for (const entry of entries.flatMap((each) => asList(each.get('dependencies')))) this.#roleEntry(entry, inner, 1);
    }
    const from = args.has('tasks_from') ? textOf(args.get('tasks_from')) : 'main';
    if (from === undefined) this.#variables.noteUnfollowed(args.get('tasks_from'), undefined, outer, line);
    else for (const path of this.search.inRole(role, 'tasks', from)) this.#taskFile(path, context);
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
      const inner = underCondition(context, data, this.#variables.scope(context));
      this.#variables.offerVars(data, inner);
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
      for (const iteration of iterationsOf(outer, data, this.#variables.scope(outer))) {
        const { limits } = this.#files.disk;
        if (++this.#steps > limits.possibleCalls) {
          const limit = limitName('possibleCalls', limits);
          this.findings.note(
            `${this.#files.placeOf(outer.start)} runs more tasks than ${limit}. Templates may be missing.`,
          );
          return;
        }
        const scope = this.#variables.scope(iteration);
        const context = underCondition(iteration, data, scope);
        if (kind) readModuleCall({ kind, args, place: place() }, context, scope, this.findings);
        else if (include) this.#include(task, include, context);
        else if (context.runs === 'never') continue;
        else if (action === 'set_fact') this.#variables.setFacts(args, context, data.line);
        else this.#variables.includeVars(args, context, data.line);
      }
    const registered = asText(data.get('register'));
    if (registered) outer.facts.set(registered, []);
  }

  #include(task: Task, { kind, target, passes }: Include, outer: Context): void {
    const parameters = [...mappingsIn(dig(task.data, 'vars')), ...outer.parameters];
    const context = { ...under(outer, passes), parameters };
    // The variables are filled in later, when a loop may have set the facts again.
    if (parameters.length > outer.parameters.length)
      this.#variables.offerVars(task.data, { ...context, facts: new Map(context.facts) });
    if (kind.endsWith('_role')) return this.#role(target, argumentsOf(task), context, task.line);
    const path = this.#variables.find(target, 'tasks', context, task.line);
    if (path) this.#taskFile(path, context);
  }
}
