import { dirname } from 'node:path';
import { remember } from '../base/maps.js';
import { searchList, type PluginScope } from '../catalog/plugin-scope.js';
import { includeOf, type Include } from '../content/include.js';
import type { ContentLoader } from '../content/loader.js';
import type { Play, Playbook, TaskFile } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Step, Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import type { Project } from '../project/open.js';
import type { RequestOf } from './arguments/request.js';
import type { Call, CallSite, EntryPoint, Unit } from './call.js';
import { Calls } from './calls.js';
import { KnownValues } from './flow/known-values.js';
import { noteHandlerNames, notifyingPart } from './handler-names.js';
import type { Wanted } from './missing-targets.js';
import { collectionHolding } from './search/playbooks.js';
import type { Located, Target } from './search/target.js';
import { TargetFinder } from './target-finder.js';
import { TaskLoader } from './task-loader.js';
import { TaskSummaries } from './task-summaries.js';
import type { Trace } from './trace.js';
import type { FileRead, FileReader, Visit, VisitCall } from './visit.js';
import { WalkCache } from './walk-cache.js';
import {
  changed,
  withCaller,
  withInclude,
  withKeywords,
  withRole,
  withRoleEntry,
  withRoleInclude,
  type AskCallers,
  type Site,
  type WalkContext,
} from './walk-context.js';

/** A walk yields the walks that it would call, so that a long chain of includes needs no deep stack. */
type Walk = Generator<Walk, void, void>;

const MAINS = ['tasks', 'handlers'] as const;

/** What a walk finds beside the calls: what Ansible makes of each task, or the files that are read. */
type Purpose =
  { readonly requestOf: RequestOf } | { readonly readerOf: (values: KnownValues, ask: AskCallers) => FileReader };

/** Follows calls in the order in which Ansible loads them. */
export class Walker {
  readonly calls: Calls;
  readonly finder: TargetFinder;

  readonly #loader: ContentLoader;
  readonly #values: KnownValues;
  readonly #cache: WalkCache;
  readonly #summaries = new TaskSummaries();
  readonly #tasks: TaskLoader | undefined;
  readonly #files: FileReader | undefined;
  #scope: PluginScope;
  /** The collection of the last collection's playbook that was imported. It stays the default for the rest of the run. */
  #lastDefault: string | undefined;
  #trace: Trace | undefined;
  #visit: Visit | undefined;
  /** The call that the next file or role is entered by. */
  #entering: Omit<VisitCall, 'visit'> | undefined;

  constructor(project: Project, purpose: Purpose) {
    this.calls = new Calls(project.workspace.files.limits.possibleCalls);
    this.#loader = project.loader;
    this.#scope = project.catalog.rootScope;
    this.#values = new KnownValues(project.loader, project.variables, this.calls);
    this.#cache = new WalkCache(this.#values);
    this.finder = new TargetFinder(project, this.calls, this.#values, this.#cache.ask);
    if ('readerOf' in purpose) this.#files = purpose.readerOf(this.#values, this.#cache.ask);
    else this.#tasks = new TaskLoader(this.calls, this.#values, project.loader, this.#cache.ask, purpose.requestOf);
  }

  run(scope: PluginScope, walk: Walk): void {
    [this.#scope, this.#lastDefault] = [scope, undefined];
    for (const stack = [walk]; stack.length > 0;) {
      const step = stack.at(-1)?.next();
      if (step?.done === false) stack.push(step.value);
      else stack.pop();
    }
    this.#tasks?.finish(this.#scope, this.#lastDefault);
  }

  playbook(playbook: Playbook, outer: WalkContext): Walk {
    this.calls.playbooks.add(playbook);
    // An imported playbook brings its `library`, but only the one that is started brings its `collections`.
    this.#scope = this.#scope.withPluginsOf(outer.baseFolder);
    return this.#once(playbook, outer, (context) => this.#playbookEntries(playbook, withCaller(context, playbook)));
  }

  taskFile(file: TaskFile, outer: WalkContext): Walk {
    this.calls.taskFiles.add(file);
    if (outer.role && !this.calls.roleOf.has(file)) this.calls.roleOf.set(file, outer.role);
    return this.#once(file, outer, (context) => this.#steps(file.steps, context));
  }

  /** A role's dependencies, and those of its `main` files that the entry point does not replace. */
  role(role: Role, collection: string | undefined, outer: WalkContext, entryPoint?: EntryPoint, caller?: Task): Walk {
    this.calls.roles.add(role);
    if (collection) this.calls.collectionOf.set(role, collection);
    const mains = MAINS.filter((kind) => !entryPoint?.replaces.includes(kind));
    const own = this.#files?.roleFiles(role, outer, caller);
    return this.#once(
      role,
      withRole(outer, role, collection),
      (context) => {
        if (own) this.#note(this.#files?.ofRole(role, context, own) ?? []);
        return this.#roleParts(role, collection, context, mains);
      },
      own ? JSON.stringify([mains, own]) : mains.join(),
    );
  }

  *#once(definition: Unit, given: WalkContext, walk: (context: WalkContext) => Walk, suffix = ''): Walk {
    const { walked, context } = this.#cache.find(definition, this.#scope, given, suffix);
    const { visit } = walked;
    const outer = this.#trace;
    const caller = this.#visit;
    if (this.#entering) caller?.calls.push({ site: this.#entering.site, call: this.#entering.call, visit });
    if (definition.type === 'playbook' || !caller) remember(this.calls.visits, definition, () => new Set()).add(visit);
    if (context) {
      this.#trace = walked.trace;
      this.#visit = visit;
      yield walk(context);
      this.#trace = outer;
      this.#visit = caller;
      walked.lastDefault = this.#lastDefault;
      this.#cache.close(walked, this.#scope);
    }
    if (walked.isOpen || !walked.trace.isEmpty) (outer ?? this.calls.traceOf(definition)).leadsTo(walked.trace);
    this.#scope = walked.scope;
    if (definition.type === 'playbook') this.#lastDefault = walked.lastDefault ?? this.#lastDefault;
  }

  *#playbookEntries(playbook: Playbook, outer: WalkContext): Walk {
    for (const entry of playbook.entries) {
      const defaultCollection = this.#lastDefault ?? outer.defaultCollection;
      const context = withCaller(changed(outer, { defaultCollection }), entry);
      if (entry.type === 'play') {
        yield this.#play(entry, context);
        continue;
      }
      const located = this.finder.playbook(entry, context, this.#scope);
      for (const { path, collection } of this.#targets(entry, 'playbook', entry.target, located)) {
        const target = this.#loader.playbook(path);
        this.#addCall(entry, { kind: 'import_playbook', target, passes: entry.data }, located);
        this.#lastDefault = collection ?? collectionHolding(path, this.#scope.collections) ?? this.#lastDefault;
        yield this.playbook(
          target,
          changed(called(context, entry, located), {
            baseFolder: dirname(path),
            defaultCollection: this.#lastDefault ?? defaultCollection,
          }),
        );
      }
    }
  }

  *#play(play: Play, outer: WalkContext): Walk {
    const search = searchList([], outer.defaultCollection);
    const context = withKeywords(changed(outer, { search }), play.data, play.path);
    const above = this.#trace;
    this.#trace = this.calls.traceOf(play);
    if (!this.#scope.settings.failsOnMissingHandler) this.calls.allowMissingHandlers.add(play);
    if (this.#files) this.#note(this.#files.ofPlay(play, context));
    // Roles are loaded before any task, so even `pre_tasks` see the modules in their `library`.
    for (const entry of play.roles) yield this.#roleEntry(entry, context);
    for (const { name, steps } of play.sections)
      yield this.#steps(steps, name === 'handlers' ? changed(context, { handler: 'listed' }) : context);
    this.#trace = above;
  }

  *#roleEntry(entry: RoleEntry, context: WalkContext, dependant?: Role): Walk {
    const located = this.finder.role(entry, context, this.#scope, dependant);
    for (const { path, collection } of this.#targets(entry, 'role', entry.name, located)) {
      const target = this.#loader.role(path);
      this.#addCall(entry, { kind: dependant ? 'dependency' : 'role', target, passes: entry.data }, located);
      yield this.role(target, collection, withRoleEntry(called(context, entry, located), entry));
    }
  }

  *#roleParts(
    role: Role,
    collection: string | undefined,
    context: WalkContext,
    mains: readonly ('tasks' | 'handlers')[],
  ): Walk {
    // Dependencies are looked up before the role's own `collections` are read.
    const search = searchList([], collection ?? context.defaultCollection);
    for (const entry of role.dependencies) yield this.#roleEntry(entry, changed(context, { search }), role);
    if (collection === undefined) this.#scope = this.#scope.withPluginsOf(role.path);
    for (const kind of mains) {
      const target = this.#loader.mainOf(role, kind);
      if (!target) continue;
      this.#entering = { site: role, call: { kind, target } };
      this.calls.add(role, this.#entering.call);
      yield this.taskFile(target, kind === 'handlers' ? changed(context, { handler: 'listed' }) : context);
    }
  }

  *#steps(steps: readonly Step[], outer: WalkContext): Walk {
    for (
      let index = this.#loadPlain(steps, 0, outer);
      index < steps.length;
      index = this.#loadPlain(steps, index + 1, outer)
    ) {
      const step = steps[index] as Step;
      const context = withKeywords(outer, step.data, step.path);
      this.#enter(step, context);
      if (step.type === 'task') yield this.#include(step, outer, context);
      else for (const section of step.sections) yield this.#steps(section.steps, withCaller(context, step));
    }
  }

  /** Loads tasks up to the next block or include, and gives its place. Most tasks call nothing, and need no generator. */
  #loadPlain(steps: readonly Step[], from: number, outer: WalkContext): number {
    if (!isPlain(steps[from])) return from;
    const summary = this.#tasks && this.#summaries.find(steps, from, outer, this.#scope);
    if (summary) {
      for (const task of summary.unsettled) this.#enter(task, withKeywords(outer, task.data, task.path));
      return summary.end;
    }
    const unsettled: Task[] = [];
    let end = from;
    for (let step = steps[end]; isPlain(step); step = steps[++end])
      if (this.#enter(step, withKeywords(outer, step.data, step.path))) unsettled.push(step);
    if (this.#tasks) this.#summaries.add(steps, from, { context: outer, scope: this.#scope, end, unsettled });
    return end;
  }

  /** Tells whether another caller's variables or folders could make something else of the step. */
  #enter(step: Step, context: WalkContext): boolean {
    if (this.#files) {
      this.#note(this.#files.ofStep(step, context));
      return true;
    }
    const notifies = notifyingPart(step) !== undefined;
    if (notifies) this.calls.notifyingFiles.add(step.path);
    const isFilledIn =
      (notifies || context.handler === 'listed') && noteHandlerNames(step, context, this.#values, this.#trace);
    return (step.type === 'task' && this.#tasks?.load(step, context, this.#scope) === true) || isFilledIn;
  }

  *#include(task: Task, outer: WalkContext, own: WalkContext): Walk {
    const written = includeOf(task, own.isDynamic) as Include;
    const isDynamic = outer.isDynamic === true || written.kind.startsWith('include');
    const passed = changed(withKeywords(outer, written.passes, task.path), { isDynamic });
    for (const { include, located, loopItem } of this.finder.includes(task, written, own, passed, this.#scope)) {
      const context = withCaller(passed, task, loopItem);
      yield include.kind.endsWith('_role')
        ? this.#callRole(task, include, located, context)
        : this.#callTasks(task, include, located, context);
    }
  }

  *#callTasks(task: Task, { kind, target: name = '', passes }: Include, located: Located, context: WalkContext): Walk {
    const handler = context.handler && kind === 'include_tasks' ? 'included' : context.handler;
    for (const { path, written = name } of this.#targets(task, 'task file', name, located)) {
      const target = this.#loader.taskFile(path);
      this.#addCall(task, { kind, target, passes }, located);
      yield this.taskFile(target, changed(withInclude(called(context, task, located), written), { handler }));
    }
  }

  *#callRole(task: Task, include: Include, located: Located, passed: WalkContext): Walk {
    const { kind, target: name = '', passes, tasksFrom, handlersFrom } = include;
    const entries = { tasks: tasksFrom, handlers: handlersFrom };
    const replaced = MAINS.filter((part) => entries[part]);
    for (const { path, collection } of this.#targets(task, 'role', name, located)) {
      const role = this.#loader.role(path);
      const context = withRoleInclude(called(passed, task, located));
      const entryPoint = this.calls.entryPointOf(role, replaced);
      this.#addCall(task, { kind, target: role, passes, entryPoint, tasksFrom }, located);
      yield this.role(role, collection, context, entryPoint, task);
      for (const part of replaced) {
        const entry = entries[part] ?? '';
        const found = this.finder.entryPoint(role, part, entry, this.#scope);
        // Of the roles that a templated name may mean, not all need have the entry point.
        if (located.templated && found.targets.length === 0) continue;
        const files = { ...found, templated: found.templated || located.templated };
        for (const file of this.#targets(task, `${part}_from file`, entry, files)) {
          const target = this.#loader.taskFile(file.path);
          this.#addCall(task, { kind: `${part}_from`, target, passes }, files);
          const inner = withRole(called(context, task, files), role, collection);
          yield this.taskFile(target, part === 'handlers' ? changed(inner, { handler: 'listed' }) : inner);
        }
      }
    }
  }

  #note(reads: readonly FileRead[]): void {
    for (const read of reads) if (this.#visit) (this.#visit.reads ??= []).push(read);
  }

  #addCall(site: CallSite, { kind, target, passes, entryPoint, tasksFrom }: Call, located: Located): void {
    const call = { kind, target, passes, entryPoint, tasksFrom, possible: located.templated };
    this.#entering = { site, call };
    this.calls.add(site, call);
    if (hasTemplatedName(site)) this.#trace?.note({ of: 'calls', site, call });
  }

  #targets(site: CallSite & Site, wanted: Wanted, name: string, located: Located): readonly Target[] {
    if (located.targets.length === 0 && hasTemplatedName(site))
      this.#trace?.note({ of: 'calls', site, call: undefined });
    return this.finder.targets(site, wanted, name, located, this.#scope);
  }
}

function isPlain(step: Step | undefined): step is Task & { readonly isInclude: false } {
  return step?.type === 'task' && !step.isInclude;
}

function hasTemplatedName(site: CallSite): boolean {
  if (!('type' in site)) return isTemplate(site.name);
  const include = site.type === 'task' ? includeOf(site) : undefined;
  return isTemplate(include?.target) || isTemplate(include?.tasksFrom) || isTemplate(include?.handlersFrom);
}

function called(context: WalkContext, caller: Site, located: Located): WalkContext {
  return changed(context, { caller, possible: context.possible === true || located.templated });
}
