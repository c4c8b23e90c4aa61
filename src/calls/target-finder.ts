import { unique } from '../base/maps.js';
import type { PluginScope } from '../catalog/plugin-scope.js';
import { isType } from '../content/content-item.js';
import type { Include } from '../content/include.js';
import type { PlaybookImport } from '../content/playbook.js';
import type { Role, RoleEntry } from '../content/role.js';
import type { Task } from '../content/task.js';
import { isTemplate } from '../jinja/template.js';
import type { Project } from '../project/open.js';
import type { CallSite } from './call.js';
import type { Calls } from './calls.js';
import type { KnownValues } from './flow/known-values.js';
import { lookupPlugins } from './lookups.js';
import { unfollowed, type Wanted } from './missing-targets.js';
import { findPlaybook } from './search/playbooks.js';
import { findRole } from './search/roles.js';
import { anyOf, certain, type Located, type Target } from './search/target.js';
import { findInIncludingRoles, findRoleEntryPoint, findTaskFile } from './search/task-files.js';
import { expandInclude, fillName, type ExpandedInclude } from './templated-includes.js';
import {
  changed,
  itemsAbove,
  rolesAbove,
  withCaller,
  type AskCallers,
  type Site,
  type WalkContext,
} from './walk-context.js';

export type LocatedInclude = ExpandedInclude & { readonly located: Located };

/** Finds what a call leads to: it fills in the name, searches for it, and reports what is not there. */
export class TargetFinder {
  /** The folders of the playbooks with an include that could lead to any task file. */
  readonly #openFolders = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly calls: Calls,
    private readonly values: KnownValues,
    private readonly ask: AskCallers,
  ) {}

  playbook(entry: PlaybookImport, context: WalkContext, { collections }: PluginScope): Located {
    return this.#byValues(entry.target, entry.path, context, (name) =>
      findPlaybook(this.project.loader, name, context, collections, entry.path),
    );
  }

  role(entry: RoleEntry, context: WalkContext, scope: PluginScope, dependant?: Role): Located {
    return this.#byValues(entry.name, entry.path, context, (name) =>
      findRole(this.project, name, context, scope, dependant),
    );
  }

  entryPoint(role: Role, part: 'tasks' | 'handlers', name: string, { core }: PluginScope): Located {
    return this.#isPastLimit(name)
      ? anyOf([])
      : findRoleEntryPoint(this.project.loader, role, part, name, core.release);
  }

  /** `own` has the include's own keywords, and `passed` those that it hands on. */
  includes(task: Task, written: Include, own: WalkContext, passed: WalkContext, scope: PluginScope): LocatedInclude[] {
    const locate = (expanded: ExpandedInclude): LocatedInclude => {
      const { include, possible } = expanded;
      const { kind, target = '' } = include;
      if (this.#isPastLimit(target)) return { ...expanded, located: anyOf([]) };
      const located = kind.endsWith('_role')
        ? findRole(this.project, target, own, scope)
        : this.#taskFile(target, passed, kind === 'import_tasks', task.path);
      return { ...expanded, located: possible ? { ...located, templated: true } : located };
    };
    if (!isTemplate(written.target) && !isTemplate(written.tasksFrom) && !isTemplate(written.handlersFrom))
      return [locate({ include: written, possible: false })];
    const plugins = lookupPlugins({ loader: this.project.loader, ask: this.ask, context: own, file: task.path });
    const [atTask, reader] = [withCaller(own, task), written.kind.startsWith('import') ? 'import' : 'host'] as const;
    const lookup = this.values.lookup(atTask, reader);
    // A value that names nothing is most often a placeholder under a condition. An item of a plain loop is meant.
    const kept = expandInclude(task, written, lookup, plugins, (name) => this.values.loopAbove(atTask, reader, name))
      .map(locate)
      .filter(
        ({ include, located, isListed, possible, isRest }) =>
          include === written || located.targets.length > 0 || isRest || (isListed && !possible),
      );
    return kept.length > 0 ? kept : [locate({ include: written, possible: false })];
  }

  /** The targets to follow. It notes the collections that they come from, and reports when there are none. */
  targets(
    site: CallSite & Site,
    wanted: Wanted,
    name: string,
    located: Located,
    scope: PluginScope,
  ): readonly Target[] {
    const { calls } = this;
    const { workspace } = this.project;
    calls.expect(site, located);
    if (located.targets.length === 0) {
      // A name that is surely missing for one caller says more than one that can't be told for another.
      if (!located.templated || !calls.unfollowed.has(site)) calls.unfollowed.set(site, { wanted, name, located });
      if (located.isOutside) workspace.reportOutside(site.path, site.line, name);
      else workspace.diagnostics.add(site.path, unfollowed(wanted, name, located, site.line));
    }
    const { missingCollection } = located;
    for (const { collection } of missingCollection ? [{ collection: missingCollection }] : located.targets) {
      if (collection && !calls.collections.get(collection)?.found)
        calls.collections.set(collection, { found: scope.collections.get(collection), site });
    }
    if (!workspace.hasExclusions) return located.targets;
    return located.targets.filter(({ path }) => !workspace.isExcluded(workspace.identity(path)));
  }

  #taskFile(name: string, context: WalkContext, isImport: boolean, from: string): Located {
    const { loader } = this.project;
    const located = findTaskFile(loader, name, context, isImport, from);
    if (located.targets.length > 0) return located;
    if (located.templated) {
      if (isUnderPlaybook(context)) this.#openFolders.add(context.baseFolder);
      return located;
    }
    if (context.role && !isImport) {
      const search = (under: WalkContext): string[] =>
        findInIncludingRoles(loader, name, rolesAbove(under, 'included'), context, from).targets.map(
          ({ path }) => path,
        );
      const [path] = this.ask(`include ${context.handler} ${name}`, search, context);
      if (path !== undefined) return certain({ path, written: name });
    }
    if (isUnderPlaybook(context)) return located;
    // No playbook is known to call this file, but these may.
    const targets = [...this.#openFolders].flatMap(
      (baseFolder) =>
        findTaskFile(loader, name, changed(context, { baseFolder, includeFolders: ['.'] }), isImport, from).targets,
    );
    return targets.length > 0 ? anyOf(targets) : located;
  }

  /** Locates a name by its known values, or else by its pattern. */
  #byValues(name: string, file: string, context: WalkContext, locate: (name: string) => Located): Located {
    if (!isTemplate(name)) return locate(name);
    const plugins = lookupPlugins({ loader: this.project.loader, ask: this.ask, context, file });
    const names = fillName(name, this.values.lookup(context, 'entry', [name]), plugins).filter(
      ({ text }) => !this.#isPastLimit(text),
    );
    const found = names.map(({ text }) => locate(text));
    const targets = unique(found.flatMap((each) => each.targets));
    const templated = names.some(({ possible }) => possible) || found.some((each) => each.templated);
    if (targets.length > 0) return { targets, templated };
    return this.#isPastLimit(name) ? anyOf([]) : locate(name);
  }

  #isPastLimit(name: string): boolean {
    return this.calls.isFull && isTemplate(name);
  }
}

function isUnderPlaybook(context: WalkContext): boolean {
  return itemsAbove(context).some((item) => isType(item, 'playbook'));
}
