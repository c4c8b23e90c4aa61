import { dirname } from 'node:path';
import { searchList, type PluginScope } from '../catalog/plugin-scope.js';
import { includeOf, type Include } from '../content/include.js';
import type { ContentLoader } from '../content/loader.js';
import type { Play, Playbook, TaskFile } from '../content/playbook.js';
import { roleFile } from '../content/role-layout.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Step, Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import type { Project } from '../project/open.js';
import { Calls, type Call, type CallSite } from './calls.js';
import { KnownValues } from './flow/known-values.js';
import { unfollowed, type Wanted } from './missing-targets.js';
import { findPlaybook } from './search/playbooks.js';
import { findRole } from './search/roles.js';
import { anyOf, type Located, type Target } from './search/target.js';
import { findRoleEntryPoint, findTaskFile } from './search/task-files.js';
import { expandInclude, textsOf, type ExpandedInclude } from './templated-includes.js';
import { WalkCache } from './walk-cache.js';
import {
  changed,
  withCaller,
  withInclude,
  withKeywords,
  withRole,
  type Site,
  type WalkContext,
} from './walk-context.js';

/** A walk yields the walks that it would call, so that a long chain of includes needs no deep stack. */
type Walk = Generator<Walk, void, void>;

/** Follows calls in the order in which Ansible loads them, and resolves each task that it meets. */
export class Walker {
  readonly calls: Calls;

  readonly #loader: ContentLoader;
  readonly #values: KnownValues;
  readonly #cache: WalkCache;
  readonly #waiting: [Task, WalkContext][] = [];
  #scope: PluginScope;

  constructor(private readonly project: Project) {
    this.calls = new Calls(project.workspace.files.limits.possibleCalls);
    this.#loader = project.loader;
    this.#scope = project.catalog.rootScope;
    this.#values = new KnownValues(project.loader, project.variables, this.calls);
    this.#cache = new WalkCache(this.#values);
  }

  run(scope: PluginScope, walk: Walk): void {
    this.#scope = scope;
    for (const stack = [walk]; stack.length > 0;) {
      const step = stack.at(-1)?.next();
      if (step?.done === false) stack.push(step.value);
      else stack.pop();
    }
    // An included file is loaded after every play of the run, and so sees the `library` of their roles too.
    for (const [task, context] of this.#waiting.splice(0)) this.#record(task, changed(context, { isDynamic: false }));
  }

  playbook(playbook: Playbook, outer: WalkContext): Walk {
    this.calls.playbooks.add(playbook);
    this.#scope = this.#scope.withPlaybookFolder(outer.baseFolder);
    return this.#once(playbook, outer, (context) => this.#playbookEntries(playbook, withCaller(context, playbook)));
  }

  taskFile(file: TaskFile, outer: WalkContext): Walk {
    this.calls.taskFiles.add(file);
    if (outer.role && !this.calls.roleOf.has(file)) this.calls.roleOf.set(file, outer.role);
    return this.#once(file, outer, (context) => this.#steps(file.steps, context));
  }

  /** A role's dependencies, and its `main` files unless the call names others. */
  role(role: Role, collection: string | undefined, outer: WalkContext, include?: Include): Walk {
    this.calls.roles.add(role);
    const mains = [
      ...(include?.tasksFrom ? [] : ['tasks' as const]),
      ...(include?.handlersFrom ? [] : ['handlers' as const]),
    ];
    return this.#once(
      role,
      withRole(outer, role, collection),
      (context) => this.#roleParts(role, collection, context, mains),
      mains.join(),
    );
  }

  *#once(
    definition: Playbook | Role | TaskFile,
    given: WalkContext,
    walk: (context: WalkContext) => Walk,
    suffix = '',
  ): Walk {
    const { walked, context } = this.#cache.find(definition, this.#scope, given, suffix);
    if (context) {
      yield walk(context);
      this.#cache.close(walked, this.#scope);
    }
    this.#scope = walked.scope;
  }

  *#playbookEntries(playbook: Playbook, outer: WalkContext): Walk {
    for (const entry of playbook.entries) {
      const context = withCaller(outer, entry);
      if (entry.type === 'play') {
        yield this.#play(entry, context);
        continue;
      }
      const located = this.#findByValues(entry.target, context, (name) =>
        findPlaybook(this.#loader, name, context, this.#scope.collections, playbook.path),
      );
      for (const { path, collection } of this.#targets(entry, 'playbook', entry.target, located)) {
        const target = this.#loader.playbook(path);
        this.#addCall(entry, { kind: 'import_playbook', target, passes: entry.data }, located);
        const defaultCollection = collection ?? context.defaultCollection;
        yield this.playbook(
          target,
          changed(called(context, entry, located), {
            baseFolder: dirname(path),
            defaultCollection,
          }),
        );
      }
    }
  }

  *#play(play: Play, outer: WalkContext): Walk {
    const search = searchList([], outer.defaultCollection);
    const context = withKeywords(changed(outer, { search }), play.data, play.path);
    // Roles are loaded before any task, so even `pre_tasks` see the modules in their `library`.
    for (const entry of play.roles) yield this.#roleEntry(entry, context);
    for (const { name, steps } of play.sections)
      yield this.#steps(steps, name === 'handlers' ? changed(context, { handler: 'listed' }) : context);
  }

  *#roleEntry(entry: RoleEntry, context: WalkContext, dependant?: Role): Walk {
    const located = this.#findByValues(entry.name, context, (name) =>
      findRole(this.project, name, context, this.#scope, dependant),
    );
    for (const { path, collection } of this.#targets(entry, 'role', entry.name, located)) {
      const target = this.#loader.role(path);
      this.#addCall(entry, { kind: dependant ? 'dependency' : 'role', target, passes: entry.data }, located);
      yield this.role(
        target,
        collection,
        withKeywords(withCaller(called(context, entry, located), entry), entry.data, entry.path),
      );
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
    const { workspace } = this.#loader;
    for (const kind of mains) {
      const path = roleFile(workspace.files, role.path, kind);
      if (path === undefined || workspace.isExcluded(path)) continue;
      const target = this.#loader.taskFile(path);
      this.calls.add(role, { kind, target });
      yield this.taskFile(target, kind === 'handlers' ? changed(context, { handler: 'listed' }) : context);
    }
  }

  *#steps(steps: readonly Step[], outer: WalkContext): Walk {
    for (const step of steps) {
      const context = withKeywords(outer, step.data, step.path);
      if (step.type === 'block') {
        for (const section of step.sections) yield this.#steps(section.steps, withCaller(context, step));
        continue;
      }
      const { noLog } = context;
      const value =
        noLog?.template === undefined ? undefined : this.#values.flag(noLog.template, withCaller(context, step));
      this.#record(step, noLog && value !== undefined ? changed(context, { noLog: { ...noLog, value } }) : context);
      if (step.isInclude) yield this.#include(step, outer, context);
    }
  }

  *#include(task: Task, outer: WalkContext, own: WalkContext): Walk {
    const written = includeOf(task, own.isDynamic) as Include;
    const isDynamic = outer.isDynamic === true || written.kind.startsWith('include');
    const passed = changed(withKeywords(outer, written.passes, task.path), { isDynamic });
    const locate = ({ include: { kind, target = '' }, possible }: ExpandedInclude): Located => {
      if (this.#isPastLimit(target)) return anyOf([]);
      const located = kind.endsWith('_role')
        ? findRole(this.project, target, own, this.#scope)
        : findTaskFile(this.#loader, target, passed, kind === 'import_tasks', task.path);
      return possible ? { ...located, templated: true } : located;
    };
    const all = expandInclude(task, written, this.#values.lookup(withCaller(own, task))).map((expanded) =>
      Object.assign(expanded, { located: locate(expanded) }),
    );
    // A value that names nothing is most often a placeholder under a condition. An item of a plain loop is meant.
    const kept = all.filter(
      ({ include, located, loopItem, possible }) =>
        include === written || located.targets.length > 0 || (loopItem && !possible),
    );
    const fallback: ExpandedInclude = { include: written, possible: false };
    for (const { include, located, loopItem } of kept.length > 0
      ? kept
      : [{ ...fallback, located: locate(fallback) }]) {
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
    for (const { path, collection } of this.#targets(task, 'role', name, located)) {
      const role = this.#loader.role(path);
      const context = called(passed, task, located);
      this.#addCall(task, { kind, target: role, passes, tasksFrom }, located);
      yield this.role(role, collection, context, include);
      for (const [part, entry] of [['tasks', tasksFrom] as const, ['handlers', handlersFrom] as const]) {
        if (!entry) continue;
        const found = this.#isPastLimit(entry)
          ? anyOf([])
          : findRoleEntryPoint(this.#loader, role, part, entry, this.#scope.core.release);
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

  /** Locates a name by its known values, or else by its pattern. */
  #findByValues(name: string, context: WalkContext, locate: (name: string) => Located): Located {
    const texts = isTemplate(name) ? textsOf(name, this.#values.lookup(context)) : undefined;
    const targets = texts?.flatMap((text) => locate(text).targets) ?? [];
    if (targets.length > 0) return { targets, templated: texts?.length !== 1 };
    return this.#isPastLimit(name) ? anyOf([]) : locate(name);
  }

  #isPastLimit(name: string): boolean {
    return this.calls.isFull && isTemplate(name);
  }

  #record(task: Task, context: WalkContext): void {
    const { search, noLog, possible = false, caller, handler } = context;
    const action = task.action ?? '';
    const names =
      task.actionKeyword && isTemplate(action)
        ? textsOf(action, this.#values.lookup(withCaller(context, task)))
        : undefined;
    const resolution = this.#scope.resolve(
      names?.length === 1 ? (names[0] ?? '').replace(/\s.*/s, '') : action,
      search,
    );
    if (resolution.failure && context.isDynamic) this.#waiting.push([task, context]);
    else
      this.calls.addLoad(task, { resolution, collections: this.#scope.collections, noLog, possible, caller }, handler);
  }

  #addCall(site: CallSite, { kind, target, passes, tasksFrom }: Call, located: Located): void {
    this.calls.add(site, { kind, target, passes, tasksFrom, possible: located.templated });
  }

  /** The targets to follow. It notes the collections that they come from, and reports when there are none. */
  #targets(site: CallSite & Site, wanted: Wanted, name: string, located: Located): Target[] {
    this.calls.expect(site, located);
    const { workspace } = this.#loader;
    if (located.targets.length === 0) {
      this.calls.unfollowed.set(site, { wanted, name, located });
      if (located.isOutside) workspace.reportOutside(site.path, site.line, name);
      else workspace.diagnostics.add(site.path, unfollowed(wanted, name, located, site.line));
    }
    for (const { collection } of located.missingCollection
      ? [{ collection: located.missingCollection }]
      : located.targets) {
      if (collection && !this.calls.collections.get(collection)?.found)
        this.calls.collections.set(collection, { found: this.#scope.collections.get(collection), site });
    }
    return located.targets.filter(({ path }) => !workspace.isExcluded(workspace.identity(path)));
  }
}

function called(context: WalkContext, caller: Site, located: Located): WalkContext {
  return changed(context, { caller, possible: context.possible === true || located.templated });
}
