import { dirname } from 'node:path';
import { groupBy, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { matches } from '../../base/wildcards.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Task } from '../../content/task.js';
import type { ProjectVariables } from '../../project/variables.js';
import { isSetByRole } from '../../variables/magic-variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { UseReader, type Uses } from '../../variables/uses.js';
import { Mapping } from '../../yaml/values.js';
import { MOST_PATHS, playOf, type Callers, type CallPath } from '../call-paths.js';
import type { Calls } from '../calls.js';
import type { Candidate } from './candidates.js';
import { folderOf, hostsOf, ReachingDefinitions } from './reaching-definitions.js';

/** Which definition a name has at one place. `winner` is undefined when that depends on the host or on the run. */
export interface Winner {
  readonly winner: Variable | undefined;
  /** The definitions that can win, the strongest first. */
  readonly candidates: readonly Variable[];
}

/** Every definition and use of a variable in the content, and which definition reaches which use. */
export class VariableFlow {
  readonly callers: Callers;
  readonly reader: UseReader;
  readonly byName: ReadonlyMap<string, readonly Variable[]>;
  /** The uses in each play, block, task and entry, and in the value of each variable of a file. */
  readonly uses = new Map<ContentItem | Variable, Uses>();
  /** The variables that content with `no_log` sets or loads. */
  readonly secrets = new Set<Variable>();
  readonly #hostNames = new Map<string, string[]>();

  constructor(
    loader: ContentLoader,
    calls: Calls,
    readonly sources: ProjectVariables,
    readonly reaching = new ReachingDefinitions(calls, sources),
  ) {
    this.callers = reaching.callers;
    this.reader = new UseReader(loader);
    const { definitions } = sources;
    for (const { path } of calls.playbooks) sources.hosts.addPlaybookFolder(dirname(path));
    const all = [...sources.extra, ...sources.hosts.all];
    const roleOf = new Map<Variable, string | undefined>();
    const add = (variables: readonly Variable[], role: string | undefined): void =>
      variables.forEach((variable) => all.push(variable) && roleOf.set(variable, role));
    for (const role of calls.roles) add(definitions.ownedBy(role), role.path);
    for (const written of this.callers.written) {
      const role = this.callers.roleOf(written)?.path;
      const [owned, set] = [
        definitions.ownedBy(written),
        isType(written, 'task') ? definitions.setBy(written, role) : [],
      ];
      const own = set.length > 0 ? [...owned, ...set] : owned;
      add(own, role);
      for (const { role: called } of isType(written, 'task') && written.isInclude
        ? reaching.scopes.open.loadedBy(written)
        : []) {
        const chosen = (['defaults', 'vars'] as const).flatMap((folder) =>
          definitions.inRoleFolder(called, folder, written as Task),
        );
        add(
          chosen.filter((variable) => !roleOf.has(variable)),
          called.path,
        );
      }
      if (own.length > 0 && calls.isSecret(written)) for (const variable of own) this.secrets.add(variable);
      this.uses.set(written, this.reader.ofWritten(written, role));
    }
    const inOwnFile = new Set([...calls.playbooks, ...calls.taskFiles].map(({ path }) => path));
    for (const variable of all.filter(({ path }) => !inOwnFile.has(path))) {
      const found = this.reader.ofValue(variable.value, variable.line, {
        path: variable.path,
        role: roleOf.get(variable),
      });
      if (found.uses.length > 0) this.uses.set(variable, found);
    }
    this.byName = groupBy(all, ({ name }) => name);
  }

  /** The definition of a name at the end of a call path. */
  winnerAt(callPath: CallPath, name: string): Winner {
    const { settings } = this.sources;
    const left = this.reaching.at(callPath, name);
    const candidates = unique(left.map(({ variable }) => variable));
    const [weakest, [only, ...others]] = [left.at(-1), candidates];
    const isMerged =
      settings.mergesMappings && only?.value instanceof Mapping && (this.byName.get(name)?.length ?? 0) > 1;
    const isSettled =
      weakest?.isSure && others.length === 0 && !isMerged && !this.#mayBeOverridden(callPath, name, weakest);
    return { winner: isSettled ? only : undefined, candidates };
  }

  /** The definitions that can win, without the work of telling whether one surely does. */
  candidatesAt(callPath: CallPath, name: string): Variable[] {
    return this.byName.has(name) ? unique(this.reaching.at(callPath, name).map(({ variable }) => variable)) : [];
  }

  isDefinedAt(callPath: CallPath, name: string): boolean {
    return (
      this.reaching.scopeOf(callPath).some(({ table }) => table.has(name)) ||
      this.candidatesAt(callPath, name).length > 0
    );
  }

  /** Whether a definition that can't be listed may be stronger. */
  #mayBeOverridden(callPath: CallPath, name: string, { rank, variable }: Candidate): boolean {
    const { definitions, hosts } = this.sources;
    const play = playOf(callPath);
    if (isSetByRole(name) && callPath.some((item) => isType(item, 'role'))) return true;
    if (rank < rankOf('extra-vars') && this.sources.comesAtRun(name)) return true;
    if (rank < rankOf('play-vars') && (hosts.hasUnreadable || this.sources.isInJobInventory(name))) return true;
    if (rank <= rankOf('vars_files') && play && definitions.loadsUnknownNames.has(play)) return true;
    if (rank > rankOf('set_fact') || definitions.unknownNames.size === 0) return false;
    const isFact = (task: Task): boolean => task.action?.endsWith('set_fact') ?? false;
    const mayHide = (task: Task): boolean =>
      (isFact(task) || rank <= rankOf('include_vars')) &&
      (definitions.unknownNames.get(task)?.some((pattern) => matches(pattern, name)) ?? false);
    const own = variable.task ? [variable.task] : [];
    const earlier = this.reaching
      .earlierTasks(`unknown ${own[0]?.id}`, () => [...definitions.unknownNames.keys(), ...own])
      .before(callPath, () => true);
    // Of two settings at one level, the later wins.
    const ownIndex = earlier.findIndex(({ task, ran }) => task === variable.task && ran === 'surely');
    return earlier.some(
      ({ task }, index) =>
        mayHide(task) && (ownIndex < 0 || index < ownIndex || (isFact(task) && rank < rankOf('set_fact'))),
    );
  }

  /** The shortest way to a piece of content, from a playbook if there is one. */
  shortestPath(item: ContentItem): CallPath {
    return this.callers.pathsTo(item, MOST_PATHS)[0] as CallPath;
  }

  /** The names that have a definition at the end of a call path, in order. */
  namesAt(callPath: CallPath): string[] {
    const { extra, hosts } = this.sources;
    const play = playOf(callPath);
    const [pattern, folder] = [play && hostsOf(play), folderOf(callPath)];
    const ofHosts = remember(this.#hostNames, JSON.stringify([pattern, folder]), () =>
      unique(hosts.all.map(({ name }) => name)).filter(
        (name) => hosts.strongest(name, pattern, folder).variables.length > 0,
      ),
    );
    const held = this.reaching.scopeOf(callPath).flatMap(({ table }) => [...table.keys()]);
    const set = this.reaching.namesSetBefore(callPath);
    return unique([...extra.map(({ name }) => name), ...set, ...held, ...ofHosts]).sort(compareText);
  }
}
