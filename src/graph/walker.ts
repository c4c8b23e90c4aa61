import { dirname } from 'node:path';
import type { Catalog } from '../catalog/catalog.js';
import { searchList, type Scope } from '../catalog/scope.js';
import { callOf, type Call } from '../content/calls.js';
import { isTemplate } from '../content/keywords.js';
import type { Play, Playbook, Role, RoleEntry, Step, Task, TaskFile } from '../content/model.js';
import { roleFile } from '../content/role-layout.js';
import type { ContentStore } from '../content/store.js';
import { changed, withFrame, withInclude, withKeywords, withRole, type Context, type Site } from './context.js';
import { addLink, Linked, type CallSite, type Link } from './linked.js';
import { Locator, type Located, type Target } from './locate.js';
import type { ProjectVariables } from './project-variables.js';
import { Settler, type SettledCall } from './settle.js';
import { unfollowed, type Wanted } from './unfollowed.js';
import { Visits } from './visits.js';

/** A walk yields the walks that it would call, so that a long chain of includes needs no deep stack. */
type Walk = Generator<Walk, void, void>;

/** Follows calls in the order in which Ansible loads them, and resolves each task that it meets. */
export class Walker {
  readonly linked = new Linked();
  readonly locator: Locator;
  readonly #store: ContentStore;
  readonly #settler: Settler;
  readonly #visits: Visits;
  readonly #waiting: [Task, Context][] = [];
  #scope: Scope;

  constructor(catalog: Catalog, variables: ProjectVariables) {
    this.locator = new Locator(catalog);
    this.#store = catalog.store;
    this.#scope = catalog.rootScope;
    this.#settler = new Settler(catalog.store, variables, this.linked);
    this.#visits = new Visits(this.#settler);
  }

  run(scope: Scope, walk: Walk): void {
    this.#scope = scope;
    for (const stack = [walk]; stack.length > 0;) {
      const step = stack.at(-1)?.next();
      if (step?.done === false) stack.push(step.value);
      else stack.pop();
    }
    // An included file is loaded after every play of the run, and so sees the `library` of their roles too.
    for (const [task, context] of this.#waiting.splice(0)) this.#record(task, changed(context, { isDynamic: false }));
  }

  playbook(playbook: Playbook, outer: Context): Walk {
    this.linked.playbooks.add(playbook);
    this.#scope = this.#scope.withPlaybookFolder(outer.baseFolder);
    return this.#once(playbook, outer, (context) => this.#playbookEntries(playbook, withFrame(context, playbook)));
  }

  taskFile(file: TaskFile, outer: Context): Walk {
    this.linked.taskFiles.add(file);
    if (outer.role && !this.linked.roleOf.has(file)) this.linked.roleOf.set(file, outer.role);
    return this.#once(file, outer, (context) => this.#steps(file.steps, context));
  }

  /** A role's dependencies, and its `main` files unless the call names others. */
  role(role: Role, collection: string | undefined, outer: Context, call?: Call): Walk {
    this.linked.roles.add(role);
    const mains = [
      ...(call?.tasksFrom ? [] : ['tasks' as const]),
      ...(call?.handlersFrom ? [] : ['handlers' as const]),
    ];
    return this.#once(
      role,
      withRole(outer, role, collection),
      (context) => this.#roleParts(role, collection, context, mains),
      mains.join(),
    );
  }

  *#once(definition: Playbook | Role | TaskFile, given: Context, walk: (context: Context) => Walk, suffix = ''): Walk {
    const { visit, context } = this.#visits.find(definition, this.#scope, given, suffix);
    if (context) {
      yield walk(context);
      this.#visits.close(visit, this.#scope, context);
    }
    this.#scope = visit.scope;
  }

  *#playbookEntries(playbook: Playbook, outer: Context): Walk {
    for (const entry of playbook.entries) {
      const context = withFrame(outer, entry);
      if (entry.type === 'play') {
        yield this.#play(entry, context);
        continue;
      }
      const located = this.#settled(entry.target, context, (name) =>
        this.locator.playbook(name, context, this.#scope, playbook.path),
      );
      for (const { path, collection } of this.#targets(entry, 'playbook', entry.target, located)) {
        const target = this.#store.playbook(path);
        this.#link(entry, { kind: 'import_playbook', target, passes: entry.data }, located);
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

  *#play(play: Play, outer: Context): Walk {
    const search = searchList([], outer.defaultCollection);
    const context = withKeywords(changed(outer, { search }), play.data, play.path);
    // Roles are loaded before any task, so even `pre_tasks` see the modules in their `library`.
    for (const entry of play.roles) yield this.#roleEntry(entry, context);
    for (const { name, steps } of play.sections)
      yield this.#steps(steps, name === 'handlers' ? changed(context, { handler: 'listed' }) : context);
  }

  *#roleEntry(entry: RoleEntry, context: Context, dependant?: Role): Walk {
    const located = this.#settled(entry.name, context, (name) =>
      this.locator.role(name, context, this.#scope, dependant),
    );
    for (const { path, collection } of this.#targets(entry, 'role', entry.name, located)) {
      const target = this.#store.role(path);
      this.#link(entry, { kind: dependant ? 'dependency' : 'role', target, passes: entry.data }, located);
      yield this.role(
        target,
        collection,
        withKeywords(withFrame(called(context, entry, located), entry), entry.data, entry.path),
      );
    }
  }

  *#roleParts(
    role: Role,
    collection: string | undefined,
    context: Context,
    mains: readonly ('tasks' | 'handlers')[],
  ): Walk {
    // Dependencies are looked up before the role's own `collections` are read.
    const search = searchList([], collection ?? context.defaultCollection);
    for (const entry of role.dependencies) yield this.#roleEntry(entry, changed(context, { search }), role);
    if (collection === undefined) this.#scope = this.#scope.withPluginsOf(role.path);
    const { workspace } = this.#store;
    for (const kind of mains) {
      const path = roleFile(workspace.files, role.path, kind);
      if (path === undefined || workspace.isExcluded(path)) continue;
      const target = this.#store.taskFile(path);
      addLink(this.linked.links, role, { kind, target });
      yield this.taskFile(target, kind === 'handlers' ? changed(context, { handler: 'listed' }) : context);
    }
  }

  *#steps(steps: readonly Step[], outer: Context): Walk {
    for (const step of steps) {
      const context = withKeywords(outer, step.data, step.path);
      if (step.type === 'block') {
        for (const section of step.sections) yield this.#steps(section.steps, withFrame(context, step));
        continue;
      }
      const { noLog } = context;
      const value =
        noLog?.template === undefined ? undefined : this.#settler.flag(noLog.template, withFrame(context, step));
      this.#record(step, noLog && value !== undefined ? changed(context, { noLog: { ...noLog, value } }) : context);
      if (step.isCall) yield this.#call(step, outer, context);
    }
  }

  *#call(task: Task, outer: Context, own: Context): Walk {
    const written = callOf(task, own.isDynamic) as Call;
    const isDynamic = outer.isDynamic === true || written.kind.startsWith('include');
    const passed = changed(withKeywords(outer, written.passes, task.path), { isDynamic });
    const locate = ({ call: { kind, target = '' }, possible }: SettledCall): Located => {
      const located = kind.endsWith('_role')
        ? this.locator.role(target, own, this.#scope)
        : this.locator.taskFile(target, passed, kind === 'import_tasks', task.path);
      return possible ? { ...located, templated: true } : located;
    };
    const all = this.#settler
      .calls(task, written, withFrame(own, task))
      .map((settled) => Object.assign(settled, { located: locate(settled) }));
    // A value that names nothing is most often a placeholder under a condition. An item of a plain loop is meant.
    const kept = all.filter(
      ({ call, located, item, possible }) => call === written || located.targets.length > 0 || (item && !possible),
    );
    const fallback: SettledCall = { call: written, possible: false };
    for (const { call, located, item } of kept.length > 0 ? kept : [{ ...fallback, located: locate(fallback) }]) {
      const context = withFrame(passed, task, item);
      yield call.kind.endsWith('_role')
        ? this.#callRole(task, call, located, context)
        : this.#callTasks(task, call, located, context);
    }
  }

  *#callTasks(task: Task, { kind, target: name = '', passes }: Call, located: Located, context: Context): Walk {
    const handler = context.handler && kind === 'include_tasks' ? 'included' : context.handler;
    for (const { path, written = name } of this.#targets(task, 'task file', name, located)) {
      const target = this.#store.taskFile(path);
      this.#link(task, { kind, target, passes }, located);
      yield this.taskFile(target, changed(withInclude(called(context, task, located), written), { handler }));
    }
  }

  *#callRole(task: Task, call: Call, located: Located, passed: Context): Walk {
    const { kind, target: name = '', passes, tasksFrom, handlersFrom } = call;
    for (const { path, collection } of this.#targets(task, 'role', name, located)) {
      const role = this.#store.role(path);
      const context = called(passed, task, located);
      this.#link(task, { kind, target: role, passes, tasksFrom }, located);
      yield this.role(role, collection, context, call);
      for (const [part, entry] of [['tasks', tasksFrom] as const, ['handlers', handlersFrom] as const]) {
        if (!entry) continue;
        const found = this.locator.roleEntry(role, part, entry);
        // Of the roles that a templated name may mean, not all need have the entry point.
        if (located.templated && found.targets.length === 0) continue;
        const files = { ...found, templated: found.templated || located.templated };
        for (const file of this.#targets(task, `${part}_from file`, entry, files)) {
          const target = this.#store.taskFile(file.path);
          this.#link(task, { kind: `${part}_from`, target, passes }, files);
          const inner = withRole(called(context, task, files), role, collection);
          yield this.taskFile(target, part === 'handlers' ? changed(inner, { handler: 'listed' }) : inner);
        }
      }
    }
  }

  /** Locates a name by its known values, or else by its pattern. */
  #settled(name: string, context: Context, locate: (name: string) => Located): Located {
    const texts = isTemplate(name) ? this.#settler.texts(name, this.#settler.lookup(context)) : undefined;
    const targets = texts?.flatMap((text) => locate(text).targets) ?? [];
    return targets.length > 0 ? { targets, templated: texts?.length !== 1 } : locate(name);
  }

  #record(task: Task, context: Context): void {
    const { search, noLog, possible = false, caller, handler } = context;
    const resolution = this.#scope.resolve(task.action ?? '', search);
    if (resolution.failure && context.isDynamic) this.#waiting.push([task, context]);
    else
      this.linked.addWay(task, { resolution, collections: this.#scope.collections, noLog, possible, caller }, handler);
  }

  #link(site: CallSite, { kind, target, passes, tasksFrom }: Link, located: Located): void {
    addLink(this.linked.links, site, { kind, target, passes, tasksFrom, possible: located.templated });
  }

  /** The targets to follow. It notes the collections that they come from, and reports when there are none. */
  #targets(site: CallSite & Site, wanted: Wanted, name: string, located: Located): Target[] {
    const { workspace } = this.#store;
    if (located.targets.length === 0) {
      this.linked.unfollowed.set(site, { wanted, name, located });
      if (located.isOutside) workspace.reportOutside(site.path, site.line, name);
      else workspace.diagnostics.add(site.path, unfollowed(wanted, name, located, site.line));
    }
    for (const { collection } of located.missingCollection
      ? [{ collection: located.missingCollection }]
      : located.targets) {
      if (collection && !this.linked.collections.get(collection)?.found)
        this.linked.collections.set(collection, { found: this.#scope.collections.get(collection), site });
    }
    return located.targets.filter(({ path }) => !workspace.isExcluded(workspace.identity(path)));
  }
}

function called(context: Context, caller: Site, located: Located): Context {
  return changed(context, { caller, possible: context.possible === true || located.templated });
}
