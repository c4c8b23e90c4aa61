import { dirname } from 'node:path';
import { groupBy, memoized, remember } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { isDynamic } from '../../content/include.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { ProjectVariables } from '../../project/variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import type { VariableRead } from '../../variables/uses.js';
import { asTexts } from '../../yaml/values.js';
import { Callers, playOf, type CallPath } from '../call-paths.js';
import type { Calls } from '../calls.js';
import { byStrength, candidatesIn, notHidden, type Candidate, type Scope } from './candidates.js';
import { EarlierTasks, type EarlierTask, type TaskEffects } from './earlier-tasks.js';
import { unsure, unsureAgain, type LoadedRole } from './open-roles.js';
import { Steps } from './steps.js';
import { Scopes } from './variables-in-scope.js';

export const hostsOf = (play: Play): string[] => asTexts(play.data.get('hosts'));

export function folderOf(callPath: CallPath): string | undefined {
  const playbook = callPath.findLast((item) => isType(item, 'playbook'));
  return playbook && dirname(playbook.path);
}

const JUDGE_RESULT = new Set(['until', 'failed_when', 'changed_when']);

const tasksOf = (candidates: readonly Candidate[]): Task[] => candidates.flatMap(({ variable }) => variable.task ?? []);

/** A use is followed along this many call paths. A role that a large project's playbooks share has hundreds. */
export const MOST_PATHS_TO_USE = 500;

/** Which definitions of a name can hold at a place. `vars`, the rules and the graph's `variable` edges all ask here. */
export class ReachingDefinitions {
  readonly scopes: Scopes;
  /** For each name, the tasks that set it, with what each sets. */
  readonly #setters = new Map<string, Map<Task, Variable[]>>();
  readonly #setByHandlers = new Set<string>();
  readonly #earlier = new Map<string, EarlierTasks>();
  #outranked: ReadonlySet<string> | undefined;
  #listedSteps: Steps | undefined;

  constructor(
    private readonly calls: Calls,
    private readonly sources: ProjectVariables,
    readonly callers = new Callers(calls),
  ) {
    this.scopes = new Scopes(sources, calls, (site) => calls.bySite.get(site) ?? []);
    for (const file of [...calls.playbooks, ...calls.taskFiles]) sources.atRun.add(file);
    for (const task of this.callers.written.filter((item) => isType(item, 'task'))) {
      for (const variable of sources.definitions.setBy(task, this.callers.roleOf(task)?.path)) {
        const ofName = remember(this.#setters, variable.name, () => new Map<Task, Variable[]>());
        remember(ofName, task, () => []).push(variable);
        if (calls.handlers.has(task)) this.#setByHandlers.add(variable.name);
      }
    }
  }

  /** The definitions of a name that reach the end of a call path, the strongest first. */
  at(callPath: CallPath, name: string): readonly Candidate[] {
    const play = playOf(callPath);
    const at = (variable: Variable, isSure: boolean): Candidate => ({ variable, rank: rankOf(variable.kind), isSure });
    const ofHosts = this.sources.hosts.strongest(name, play && hostsOf(play), folderOf(callPath));
    return notHidden(
      byStrength([
        ...this.sources.extraFor(name).map((variable) => at(variable, true)),
        ...this.#setBefore(callPath, name),
        ...candidatesIn(this.scopeOf(callPath), name),
        ...ofHosts.variables.map((variable, index, all) => at(variable, ofHosts.isTotal && index === all.length - 1)),
      ]),
    );
  }

  /** The tasks that set one of the definitions that `at` gives. */
  settersAt(callPath: CallPath, name: string): Task[] {
    const set = this.#setBefore(callPath, name);
    // A path's whole scope is costly, and matters only if something in it can override a task's definition.
    const reaching =
      set.length > 0 && this.#mayBeOutranked(name) ? this.at(callPath, name) : notHidden(byStrength(set));
    return tasksOf(reaching);
  }

  /** Whether any task but one sets a name. */
  isSetByOther(task: Task, name: string): boolean {
    const setters = this.#setters.get(name);
    return setters !== undefined && setters.size > Number(setters.has(task));
  }

  /** A task's own `register`, if a use reads that. Ansible puts it over all other variables to judge the result. */
  ownResultFor(reader: ContentItem, { name, under }: VariableRead): Variable | undefined {
    if (!isType(reader, 'task') || !JUDGE_RESULT.has(under)) return undefined;
    return this.#setters
      .get(name)
      ?.get(reader)
      ?.find(({ kind }) => kind === 'register');
  }

  /** What `settersAt` gives for every caller, if a task in the reader's own file or play surely sets the name. */
  settersInOwnFile(reader: Task, name: string): Task[] | undefined {
    if (this.#mayBeOutranked(name) || this.#setByHandlers.has(name)) return undefined;
    const callPath: ContentItem[] = [reader];
    for (let item = this.callers.parentOf(reader); item; item = this.callers.parentOf(item)) {
      callPath.unshift(item);
      if (!isType(item, 'block')) break;
    }
    const own = this.#setBefore(callPath, name);
    const hidesCallers = own.some(({ ran, rank }) => ran === 'surely' && rank === rankOf('set_fact'));
    return hidesCallers ? tasksOf(notHidden(byStrength(own))) : undefined;
  }

  /** The names that tasks may have set before the end of a call path. */
  namesSetBefore(callPath: CallPath): string[] {
    return this.earlierTasks('setters', () => [...this.#setters.values()].flatMap((tasks) => [...tasks.keys()]))
      .before(callPath, () => true)
      .flatMap(({ task }) => this.sources.definitions.setBy(task, this.callers.roleOf(task)?.path))
      .map(({ name }) => name);
  }

  /** Only parameters, loops and extra variables beat `include_vars` and `set_fact`. Much more beats `add_host`. */
  #mayBeOutranked(name: string): boolean {
    const { definitions, extra } = this.sources;
    this.#outranked ??= new Set(
      [
        ...extra,
        ...this.callers.written.flatMap((item) => (isType(item, 'play') ? [] : definitions.ownedBy(item))),
        ...[...this.#setters.values()].flatMap((tasks) => [...tasks.values()].flat()),
      ].flatMap(({ name, kind }) => (rankOf(kind) > rankOf('set_fact') || kind === 'inventory-host' ? name : [])),
    );
    return this.#outranked.has(name);
  }

  readonly scopeOf = memoized((callPath: CallPath): Scope => {
    const isHandler = callPath.some((item) => isType(item, 'task') && this.calls.handlers.has(item));
    return this.scopes.at(callPath, this.scopes.ofOpen(this.#openedBefore(callPath)), { isHandler });
  });

  /** An include opens its roles when it is loaded, which is before anything under it runs. */
  #openedBefore(callPath: CallPath): readonly LoadedRole[] {
    const { open } = this.scopes;
    const opens = (item: ContentItem): item is Task =>
      isType(item, 'task') && isDynamic(item) && open.openedBy(item).length > 0;
    const late = this.earlierTasks('includes', () => this.callers.written.filter(opens))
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

  /** The definitions that tasks have made before the end of a call path, the latest first at each level. */
  #setBefore(callPath: CallPath, name: string): (Candidate & Pick<EarlierTask, 'ran'>)[] {
    const setters = this.#setters.get(name);
    if (!setters) return [];
    const play = playOf(callPath);
    const reaches = (earlier: Play): boolean =>
      play !== undefined && this.sources.hosts.isWithin(hostsOf(play), hostsOf(earlier));
    const effects: TaskEffects = {
      setsWhenSkipped: (task) => setters.get(task)?.every(({ kind }) => kind === 'register') ?? false,
      kills: (task) => setters.get(task)?.some(({ kind }) => rankOf(kind) === rankOf('set_fact')) ?? false,
    };
    const found = this.earlierTasks(`set ${name}`, () => setters.keys(), effects)
      .before(callPath, reaches)
      .flatMap(({ task, ran }) =>
        (setters.get(task) ?? []).toReversed().map((variable) => ({
          variable,
          rank: rankOf(variable.kind),
          ran: variable.possible || variable.kind === 'inventory-host' ? ('perhaps' as const) : ran,
        })),
      );
    // If one of these tasks surely ran at some point, the variable is set at this level, so the level's last candidate is sure.
    return [...groupBy(found, ({ rank }) => rank).values()].flatMap((level) =>
      level.map(({ variable, rank, ran }, index) => ({
        variable,
        rank,
        ran,
        isSure: ran === 'surely' || (index === level.length - 1 && level.some((each) => each.ran === 'sometime')),
      })),
    );
  }

  /** `key` names the set of tasks, which is listed only once. */
  earlierTasks(key: string, tasks: () => Iterable<Task>, effects?: TaskEffects): EarlierTasks {
    return remember(this.#earlier, key, () => new EarlierTasks(this.#steps, new Set(tasks()), effects));
  }

  get #steps(): Steps {
    return (this.#listedSteps ??= new Steps(this.calls));
  }
}
