import { dirname } from 'node:path';
import { groupBy, memoized, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { matches } from '../../base/wildcards.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { isDynamic } from '../../content/include.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { ProjectVariables } from '../../project/variables.js';
import { isSetByRole } from '../../variables/magic-variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { UseReader, type Uses } from '../../variables/uses.js';
import { asTexts, Mapping } from '../../yaml/values.js';
import { Callers, MOST_PATHS, playOf, type CallPath } from '../call-paths.js';
import type { Calls } from '../calls.js';
import { byStrength, candidatesIn, reachingDefinitions, type Candidate, type Scope } from './candidates.js';
import { EarlierTasks, Steps } from './earlier-tasks.js';
import { unsure, unsureAgain, type LoadedRole } from './open-roles.js';
import { Scopes } from './variables-in-scope.js';

/** Which definition a name has at one place. `winner` is undefined when that depends on the host or on the run. */
export interface Winner {
  readonly winner: Variable | undefined;
  /** The definitions that can win, the strongest first. */
  readonly candidates: readonly Variable[];
}

const hostsOf = (play: Play): string[] => asTexts(play.data.get('hosts'));

function folderOf(callPath: CallPath): string | undefined {
  const playbook = callPath.findLast((item) => isType(item, 'playbook'));
  return playbook && dirname(playbook.path);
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
  readonly #scopes: Scopes;
  /** For each name, the tasks that set it, with what each sets. */
  readonly #setters = new Map<string, Map<Task, Variable[]>>();
  readonly #earlier = new Map<string, EarlierTasks>();
  #listedSteps: Steps | undefined;
  readonly #hostNames = new Map<string, string[]>();

  constructor(
    loader: ContentLoader,
    private readonly calls: Calls,
    readonly sources: ProjectVariables,
  ) {
    this.callers = new Callers(calls);
    this.reader = new UseReader(loader);
    const { definitions } = sources;
    this.#scopes = new Scopes(sources, calls, (site) => calls.bySite.get(site) ?? []);
    for (const file of [...calls.playbooks, ...calls.taskFiles]) sources.atRun.add(file);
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
      for (const variable of own) {
        const { name, task } = variable;
        if (task)
          remember(
            remember(this.#setters, name, () => new Map<Task, Variable[]>()),
            task,
            () => [],
          ).push(variable);
      }
      for (const { role: called } of isType(written, 'task') && written.isInclude
        ? this.#scopes.open.loadedBy(written)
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
    const left = this.#strongestAt(callPath, name);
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
    return this.byName.has(name) ? unique(this.#strongestAt(callPath, name).map(({ variable }) => variable)) : [];
  }

  isDefinedAt(callPath: CallPath, name: string): boolean {
    return this.#scopeOf(callPath).some(({ table }) => table.has(name)) || this.candidatesAt(callPath, name).length > 0;
  }

  #strongestAt(callPath: CallPath, name: string): readonly Candidate[] {
    const play = playOf(callPath);
    const at = (variable: Variable, isSure: boolean): Candidate => ({ variable, rank: rankOf(variable.kind), isSure });
    const ofHosts = this.sources.hosts.strongest(name, play && hostsOf(play), folderOf(callPath));
    return reachingDefinitions(
      byStrength([
        ...this.sources.extraFor(name).map((variable) => at(variable, true)),
        ...this.#setBefore(callPath, name),
        ...candidatesIn(this.#scopeOf(callPath), name),
        ...ofHosts.variables.map((variable, index, all) => at(variable, ofHosts.isTotal && index === all.length - 1)),
      ]),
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
    const earlier = this.#earlierTasks(`unknown ${own[0]?.id}`, () => [
      ...definitions.unknownNames.keys(),
      ...own,
    ]).before(callPath, () => true);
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
    const { extra, hosts, definitions } = this.sources;
    const play = playOf(callPath);
    const [pattern, folder] = [play && hostsOf(play), folderOf(callPath)];
    const ofHosts = remember(this.#hostNames, JSON.stringify([pattern, folder]), () =>
      unique(hosts.all.map(({ name }) => name)).filter(
        (name) => hosts.strongest(name, pattern, folder).variables.length > 0,
      ),
    );
    const held = this.#scopeOf(callPath).flatMap(({ table }) => [...table.keys()]);
    const set = this.#earlierTasks('setters', () => [...this.#setters.values()].flatMap((tasks) => [...tasks.keys()]))
      .before(callPath, () => true)
      .flatMap(({ task }) => definitions.setBy(task, this.callers.roleOf(task)?.path));
    return unique([...[...extra, ...set].map(({ name }) => name), ...held, ...ofHosts]).sort(compareText);
  }

  readonly #scopeOf = memoized((callPath: CallPath): Scope => {
    const isHandler = callPath.some((item) => isType(item, 'task') && this.calls.handlers.has(item));
    return this.#scopes.at(callPath, this.#scopes.ofOpen(this.#openedBefore(callPath)), { isHandler });
  });

  /** An include opens its roles when it is loaded, which is before anything under it runs. */
  #openedBefore(callPath: CallPath): readonly LoadedRole[] {
    const { open } = this.#scopes;
    const opens = (item: ContentItem): item is Task =>
      isType(item, 'task') && isDynamic(item) && open.openedBy(item).length > 0;
    const late = this.#earlierTasks('includes', () => this.callers.written.filter(opens))
      .before(callPath)
      .toReversed()
      .flatMap(({ task, ran }) =>
        open.openedBy(task).map((each) => {
          // Of an include that runs many times, only the last run is listed.
          const isSure = ran === 'surely' && !(each.isOpenedOnce && this.#steps.mayRepeat(task));
          return isSure ? each : unsure(each);
        }),
      );
    const play = playOf(callPath);
    return unsureAgain(late, play && open.ofPlay(play));
  }

  /** The settings that can still hold at the end of a call path, the latest first. */
  #setBefore(callPath: CallPath, name: string): Candidate[] {
    const setters = this.#setters.get(name);
    if (!setters) return [];
    const play = playOf(callPath);
    const reaches = (earlier: Play): boolean =>
      play !== undefined && this.sources.hosts.isWithin(hostsOf(play), hostsOf(earlier));
    // A skipped task still registers.
    const registers = (task: Task): boolean => setters.get(task)?.every(({ kind }) => kind === 'register') ?? false;
    const found = this.#earlierTasks(`set ${name}`, () => setters.keys(), registers)
      .before(callPath, reaches)
      .flatMap(({ task, ran }) =>
        (setters.get(task) ?? []).toReversed().map((variable) => ({
          variable,
          rank: rankOf(variable.kind),
          ran: variable.possible || variable.kind === 'inventory-host' ? 'perhaps' : ran,
        })),
      );
    // If one of these tasks surely ran at some point, the variable is set at this level, so the level's last candidate is sure.
    return [...groupBy(found, ({ rank }) => rank).values()].flatMap((level) =>
      level.map(({ variable, rank, ran }, index) => ({
        variable,
        rank,
        isSure: ran === 'surely' || (index === level.length - 1 && level.some((each) => each.ran === 'sometime')),
      })),
    );
  }

  #earlierTasks(key: string, tasks: () => Iterable<Task>, ignoresWhen?: (task: Task) => boolean): EarlierTasks {
    return remember(this.#earlier, key, () => new EarlierTasks(this.#steps, new Set(tasks()), ignoresWhen));
  }

  get #steps(): Steps {
    return (this.#listedSteps ??= new Steps(this.calls));
  }
}
