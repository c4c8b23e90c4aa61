import { dirname } from 'node:path';
import type { Catalog } from '../catalog/catalog.js';
import { searchList, type Scope } from '../catalog/scope.js';
import { callOf, type Call } from '../content/calls.js';
import type { Play, Playbook, Role, RoleEntry, Step, Task, TaskFile } from '../content/model.js';
import { roleFile } from '../content/role-layout.js';
import type { ContentStore } from '../content/store.js';
import { remember } from '../source/maps.js';
import { keyOf, withInclude, withKeywords, withRole, type Context, type Site } from './context.js';
import { addLink, Linked, type CallSite, type Link } from './linked.js';
import { Locator, type Located, type Target } from './locate.js';
import { unfollowed, type Wanted } from './unfollowed.js';

/** A walk yields the walks that it would call, so that a long chain of includes needs no deep stack. */
export type Walk = Generator<Walk, void, void>;

/** Follows calls in the order in which Ansible loads them, and resolves each task that it meets. */
export class Walker {
  readonly linked = new Linked();
  readonly locator: Locator;
  readonly #store: ContentStore;
  /** For each definition and context walked, the scope that the walk left behind. */
  readonly #walked = new Map<Playbook | Role | TaskFile, Map<string, Scope>>();
  readonly #waiting: [Task, Context][] = [];
  #scope: Scope;

  constructor(catalog: Catalog) {
    this.locator = new Locator(catalog);
    this.#store = catalog.store;
    this.#scope = catalog.rootScope;
  }

  run(scope: Scope, walk: Walk): void {
    this.#scope = scope;
    for (const stack = [walk]; stack.length > 0;) {
      const step = stack.at(-1)?.next();
      if (step?.done === false) stack.push(step.value);
      else stack.pop();
    }
    // An included file is loaded after every play of the run, and so sees the `library` of their roles too.
    for (const [task, context] of this.#waiting.splice(0)) this.#record(task, { ...context, isDynamic: false });
  }

  *playbook(playbook: Playbook, context: Context): Walk {
    this.linked.playbooks.add(playbook);
    this.#scope = this.#scope.withPlaybookFolder(context.baseFolder);
    yield this.#once(playbook, keyOf(context), this.#playbookEntries(playbook, context));
  }

  *taskFile(file: TaskFile, context: Context): Walk {
    this.linked.taskFiles.add(file);
    if (context.role && !this.linked.roleOf.has(file)) this.linked.roleOf.set(file, context.role);
    yield this.#once(file, keyOf(context), this.#steps(file.steps, context));
  }

  /** A role's dependencies, and its `main` files unless the call names others. */
  *role(role: Role, collection: string | undefined, outer: Context, call?: Call): Walk {
    this.linked.roles.add(role);
    const context = withRole(outer, role, collection);
    const mains = [
      ...(call?.tasksFrom ? [] : ['tasks' as const]),
      ...(call?.handlersFrom ? [] : ['handlers' as const]),
    ];
    yield this.#once(role, `${keyOf(context)}|${mains.join()}`, this.#roleParts(role, collection, context, mains));
  }

  *#once(definition: Playbook | Role | TaskFile, contextKey: string, walk: Walk): Walk {
    const walked = remember(this.#walked, definition, () => new Map<string, Scope>());
    const key = `${this.#scope.id}|${contextKey}`;
    if (!walked.has(key)) {
      walked.set(key, this.#scope);
      yield walk;
      walked.set(key, this.#scope);
    }
    this.#scope = walked.get(key) ?? this.#scope;
  }

  *#playbookEntries(playbook: Playbook, context: Context): Walk {
    for (const entry of playbook.entries) {
      if (entry.type === 'play') {
        yield this.#play(entry, context);
        continue;
      }
      const located = this.locator.playbook(entry.target, context, this.#scope, playbook.path);
      for (const { path, collection } of this.#targets(entry, 'playbook', entry.target, located)) {
        const target = this.#store.playbook(path);
        this.#link(entry, { kind: 'import_playbook', target, passes: entry.data }, located);
        const defaultCollection = collection ?? context.defaultCollection;
        const inner = { ...called(context, entry, located), baseFolder: dirname(path), defaultCollection };
        yield this.playbook(target, inner);
      }
    }
  }

  *#play(play: Play, outer: Context): Walk {
    const search = searchList([], outer.defaultCollection);
    const context = withKeywords({ ...outer, search }, play.data, play.path);
    // Roles are loaded before any task, so even `pre_tasks` see the modules in their `library`.
    for (const entry of play.roles) yield this.#roleEntry(entry, context);
    for (const { name, steps } of play.sections) {
      yield this.#steps(steps, name === 'handlers' ? { ...context, handler: 'listed' } : context);
    }
  }

  *#roleEntry(entry: RoleEntry, context: Context, dependant?: Role): Walk {
    const located = this.locator.role(entry.name, context, this.#scope, dependant);
    for (const { path, collection } of this.#targets(entry, 'role', entry.name, located)) {
      const target = this.#store.role(path);
      this.#link(entry, { kind: dependant ? 'dependency' : 'role', target, passes: entry.data }, located);
      yield this.role(target, collection, withKeywords(called(context, entry, located), entry.data, entry.path));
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
    for (const entry of role.dependencies) yield this.#roleEntry(entry, { ...context, search }, role);
    if (collection === undefined) this.#scope = this.#scope.withPluginsOf(role.path);
    const { workspace } = this.#store;
    for (const kind of mains) {
      const path = roleFile(workspace.files, role.path, kind);
      if (path === undefined || workspace.isExcluded(path)) continue;
      const target = this.#store.taskFile(path);
      addLink(this.linked.links, role, { kind, target });
      yield this.taskFile(target, kind === 'handlers' ? { ...context, handler: 'listed' } : context);
    }
  }

  *#steps(steps: readonly Step[], outer: Context): Walk {
    for (const step of steps) {
      const context = withKeywords(outer, step.data, step.path);
      if (step.type === 'block') {
        for (const section of step.sections) yield this.#steps(section.steps, context);
        continue;
      }
      this.#record(step, context);
      const call = callOf(step, context.isDynamic);
      if (!call) continue;
      const isDynamic = outer.isDynamic === true || call.kind.startsWith('include');
      const passed = { ...withKeywords(outer, call.passes, step.path), isDynamic };
      yield call.kind.endsWith('_role')
        ? this.#callRole(step, call, context, passed)
        : this.#callTasks(step, call, passed);
    }
  }

  *#callTasks(task: Task, { kind, target: name = '', passes }: Call, context: Context): Walk {
    const located = this.locator.taskFile(name, context, kind === 'import_tasks', task.path);
    const handler = context.handler && kind === 'include_tasks' ? 'included' : context.handler;
    for (const { path, written = name } of this.#targets(task, 'task file', name, located)) {
      const target = this.#store.taskFile(path);
      this.#link(task, { kind, target, passes }, located);
      yield this.taskFile(target, { ...withInclude(called(context, task, located), written), handler });
    }
  }

  *#callRole(task: Task, call: Call, own: Context, passed: Context): Walk {
    const { kind, target: name = '', passes, tasksFrom, handlersFrom } = call;
    const located = this.locator.role(name, own, this.#scope);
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
          yield this.taskFile(target, part === 'handlers' ? { ...inner, handler: 'listed' } : inner);
        }
      }
    }
  }

  #record(task: Task, context: Context): void {
    const { search, noLog, possible = false, caller, handler } = context;
    const { collections } = this.#scope;
    const resolution = this.#scope.resolve(task.action ?? '', search);
    if (resolution.failure && context.isDynamic) return void this.#waiting.push([task, context]);
    if (handler && this.linked.handlers.get(task) !== 'listed') this.linked.handlers.set(task, handler);
    const ways = remember(this.linked.ways, task, () => []);
    const isKnown = ways.some(
      (way) =>
        way.resolution.module === resolution.module &&
        way.resolution.reportedAs === resolution.reportedAs &&
        way.collections === collections &&
        way.noLog?.value === noLog?.value &&
        way.possible === possible,
    );
    if (!isKnown) ways.push({ resolution, collections, noLog, possible, caller });
  }

  #link(site: CallSite, link: Link, located: Located): void {
    addLink(this.linked.links, site, { ...link, possible: located.templated });
  }

  /** The targets to follow. It notes the collections that they come from, and reports when there are none. */
  #targets(site: CallSite & Site, wanted: Wanted, name: string, located: Located): Target[] {
    const { workspace } = this.#store;
    if (located.targets.length === 0) {
      this.linked.unfollowed.add(site);
      if (located.isOutside) workspace.reportOutside(site.path, site.line, name);
      else workspace.diagnostics.add(site.path, unfollowed(wanted, name, located, site.line));
    }
    for (const collection of [located.missingCollection, ...located.targets.map((target) => target.collection)]) {
      if (collection && !this.linked.collections.get(collection)?.found)
        this.linked.collections.set(collection, { found: this.#scope.collections.get(collection), site });
    }
    return located.targets.filter(({ path }) => !workspace.isExcluded(workspace.identity(path)));
  }
}

function called(context: Context, caller: Site, located: Located): Context {
  return { ...context, caller, possible: context.possible === true || located.templated };
}
