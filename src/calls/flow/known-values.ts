import { dirname } from 'node:path';
import { remember, unique } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { includeOf } from '../../content/include.js';
import { flagOf } from '../../content/keywords.js';
import type { ContentLoader } from '../../content/loader.js';
import { argumentsOf } from '../../content/module-args.js';
import type { Playbook, TaskFile } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import { valuesOf, type Lookup } from '../../jinja/evaluate.js';
import type { ProjectVariables } from '../../project/variables.js';
import { isProvided, isSetByRole } from '../../variables/magic-variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import type { SetAtRun } from '../../variables/set-at-run.js';
import { asTexts, Mapping, type Value } from '../../yaml/values.js';
import { playOf } from '../call-paths.js';
import type { Calls } from '../calls.js';
import type { CallStack, WalkContext } from '../walk-context.js';
import { allowsAbsence, hasDefault, surelyPrecedes } from './absence.js';
import { byStrength, candidatesIn, notHidden, type Candidate, type Scope } from './candidates.js';
import { IncludeLoops, readsLoopVariable } from './include-loops.js';
import type { KnownLoop } from './loop-iterations.js';
import { OpenedElsewhere } from './opened-elsewhere.js';
import { RolesAhead } from './roles-ahead.js';
import { Scopes } from './variables-in-scope.js';

/** Python's stack ends long before this many includes with variables stand within each other. */
const DEEPEST = 300;

/** All that is known of a variable at one point. Two walks of a file give the same if their variables' states are equal. */
export interface VariableState {
  readonly values: readonly Value[] | undefined;
  /** The precedence levels of the values, since they decide whether a definition in the included content wins. */
  readonly levels?: string;
  /**
   * Values that lose here, but may win in the included content. Ansible's `Task.get_include_params` puts a role's
   * parameters back on top at a task that calls another role, and a static import sees only some of the levels.
   */
  readonly mayWinAgain?: readonly (Value | undefined)[];
}

/**
 * Who fills a template in. Only a `host` has an inventory's variables and those that tasks set. The `play` fills in
 * tags and the names of handlers. The name of an `import` task, and of an `entry` for a role or a playbook, is filled
 * in while that is loaded.
 */
export type Reader = 'host' | 'play' | 'import' | 'entry';

interface ScopedPath {
  readonly callPath: readonly ContentItem[];
  readonly scope: Scope;
}

/** The values of variables that are known without a run, for filling in templated names and keywords. */
export class KnownValues {
  /** Told of each variable that an answer rested on, in the form that `stateAt` takes. */
  onConsult: (consulted: string) => void = () => {};
  readonly #ahead: RolesAhead;
  readonly #scopes: Scopes;
  readonly #opened: OpenedElsewhere;
  readonly #loops: IncludeLoops;
  readonly #scopedPaths = new WeakMap<CallStack, ScopedPath | undefined>();
  readonly #walked: { files: Set<Playbook | TaskFile>; rest: Iterator<Playbook | TaskFile>; taken: number }[];

  constructor(
    private readonly loader: ContentLoader,
    private readonly variables: ProjectVariables,
    calls: Calls,
  ) {
    this.#ahead = new RolesAhead(loader, variables.catalog);
    this.#scopes = new Scopes(variables, calls, this.#ahead.at);
    this.#opened = new OpenedElsewhere(loader, variables, this.#scopes);
    this.#loops = new IncludeLoops(loader, variables.definitions, (context) => this.lookup(context, 'host'));
    this.#walked = [calls.playbooks, calls.taskFiles].map((files) => ({ files, rest: files.values(), taken: 0 }));
  }

  flag(template: Value, context: WalkContext): boolean | 'templated' {
    const flags = unique(
      valuesOf(template, this.lookup(context, 'host', [template]))?.map((value) => flagOf(value) ?? false) ?? [],
    );
    return flags.length === 1 ? (flags[0] ?? false) : 'templated';
  }

  /** `templates` are those to be filled in, where they are not a task's arguments or keywords. */
  lookup(context: WalkContext, reader: Reader, templates: readonly Value[] = []): Lookup {
    const read = [...templates];
    return (name) => {
      this.onConsult(`${reader} ${name}`);
      const values = this.#valuesAt(context, name, reader, read);
      if (values) read.push(...values);
      return values;
    };
  }

  /**
   * What a variable may be: the strongest definition in scope, and whatever a task or an inventory may put over it.
   * `through` has the templates and the values that were read on the way to this name.
   */
  #valuesAt(context: WalkContext, name: string, reader: Reader, through: readonly Value[] = []): Value[] | undefined {
    const { stack, isOpaque, role } = context;
    if (isOpaque || (isProvided(name) && (role || !isSetByRole(name)))) return undefined;
    this.variables.consulted.add(name);
    const scoped = this.#scopedPathAt(context);
    if (!scoped) return undefined;
    const { callPath, scope } = scoped;
    const { definitions, settings } = this.variables;
    const play = playOf(callPath);
    const { setters, withUnknownNames } = this.#atRun();
    const hasHost = reader === 'host';
    const inScope =
      hasHost || reader === 'play' ? this.#inScope(scope, name) : this.#inScopeAtLoad(scoped, name, reader === 'entry');
    const strongestSure = inScope.find(({ isSure }) => isSure);
    if (inScope[0]?.variable.kind === 'loop') {
      const loop = this.#loops.of(inScope[0].variable, context, this.lookup(context, reader));
      return loop && unique(loop.iterations.map((iteration) => iteration.get(name) ?? null));
    }
    const isBelow = (kind: Variable['kind']): boolean => !strongestSure || strongestSure.rank < rankOf(kind);
    if (
      (isBelow('extra-vars') && this.variables.comesAtRun(name)) ||
      (isBelow('play-vars') && this.variables.isInJobInventory(name))
    ) {
      this.variables.unsettled.add(name);
      return undefined;
    }
    if (hasHost && isBelow('include_vars') && (withUnknownNames.has(undefined) || withUnknownNames.has(role?.path)))
      return undefined;
    if (play && definitions.loadsUnknownNames.has(play) && isBelow('role-vars')) return undefined;

    const playbook = callPath.findLast((item) => isType(item, 'playbook'));
    const hosts = hasHost && isBelow('play-vars') ? this.variables.hosts : undefined;
    if (hosts?.hasUnreadable) return undefined;
    const ofHosts = hosts?.strongest(name, play && asTexts(play.data.get('hosts')), playbook && dirname(playbook.path));
    const ofTasks = (setters.get(name) ?? []).filter(({ kind }) => hasHost && isBelow(kind));
    const ofOthers = this.#opened
      .named(name, play)
      .filter(
        ({ candidate: { rank } }) =>
          !strongestSure || strongestSure.rank < rank || (strongestSure.rank === rank && strongestSure.isOpen),
      );
    const base = [...notHidden(inScope), ...ofOthers.map(({ candidate }) => candidate)].filter(
      ({ rank }) => !ofHosts?.isTotal || rank > rankOf('role-default'),
    );
    // With no definition of its own in scope, a value may come from a caller or an inventory that the source lacks.
    const isNearby = (task: Task | undefined): task is Task => task !== undefined && task.path === stack?.item.path;
    const precedes = (task: Task | undefined): boolean =>
      hasHost && isNearby(task) && surelyPrecedes(task, context, this.loader);
    const isWrittenNearby =
      inScope.length > 0 ||
      ofTasks.some(({ task }) => isNearby(task)) ||
      ofOthers.some(({ tasks }) => tasks.some(isNearby));
    const isDefined =
      strongestSure !== undefined ||
      ofHosts?.isTotal ||
      (isWrittenNearby && !allowsAbsence(stack?.item) && !hasDefault(through)) ||
      // `add_host` defines for another host.
      ofTasks.some(({ task, kind, possible }) => !possible && kind !== 'inventory-host' && precedes(task)) ||
      ofOthers.some(({ candidate: { variable }, tasks }) =>
        tasks.some((task) => !variable.possible && precedes(task) && this.#opened.isSure(task)),
      );
    if (!isDefined) return undefined;
    const values = [
      ...base.map(({ variable }) => variable.value),
      ...(ofHosts?.values ?? []),
      ...ofTasks.map(({ value }) => value),
    ];
    if (ofTasks.some((variable) => readsLoopVariable(variable, scope))) return undefined;
    if (settings.mergesMappings && values.some((value) => value instanceof Mapping)) return undefined;
    return values.every((value) => value !== undefined) ? unique(values) : undefined;
  }

  /** The loop over an include above a task that gives a name its values there. */
  loopAbove(context: WalkContext, reader: Reader, name: string): KnownLoop | undefined {
    const [strongest] = context.isOpaque ? [] : this.#inScope(this.#scopedPathAt(context)?.scope ?? [], name);
    const { stack } = context;
    if (strongest?.variable.kind !== 'loop' || !stack || this.#loops.isOwnedBy(stack.item, strongest.variable))
      return undefined;
    return this.#loops.of(strongest.variable, context, this.lookup(context, reader));
  }

  stateAt(context: WalkContext, consulted: string): VariableState {
    const reader = consulted.slice(0, consulted.indexOf(' ')) as Reader;
    const name = consulted.slice(reader.length + 1);
    const isAtLoad = reader === 'import' || reader === 'entry';
    const { callPath = [], scope = [] } = this.#scopedPathAt(context) ?? {};
    const all = this.#inScope(scope, name);
    const levels = (isAtLoad ? all : notHidden(all)).map(({ rank, isSure }) => (isSure ? rank : `${rank}?`));
    const beaten = [...candidatesIn(this.#scopes.handedOn(callPath), name), ...(isAtLoad ? all : [])];
    const [strongest] = all;
    // Equal items give certain calls if they are one list, and possible ones if they come from several.
    if (strongest?.variable.kind === 'loop')
      levels.push(`${this.#loops.of(strongest.variable, context, this.lookup(context, reader))?.possible}`);
    return {
      values: this.#valuesAt(context, name, reader),
      levels: levels.join(),
      mayWinAgain: beaten.map(({ variable }) => variable.value),
    };
  }

  /** A static import is sure to see only some levels. Stronger ones may be set by then, so they count as possible. */
  #inScopeAtLoad({ callPath, scope }: ScopedPath, name: string, isEntry: boolean): Candidate[] {
    const atLoad = notHidden(this.#inScope(this.#scopes.atLoad(callPath, isEntry), name));
    const strongestSure = atLoad.find(({ isSure }) => isSure);
    const inRun = this.#inScope(scope, name);
    const end = inRun.findIndex(
      ({ variable, rank }) => variable === strongestSure?.variable && rank === strongestSure.rank,
    );
    return [...inRun.slice(0, end < 0 ? undefined : end).map((each) => ({ ...each, isSure: false })), ...atLoad];
  }

  #inScope(scope: Scope, name: string): Candidate[] {
    const written = candidatesIn(scope, name);
    if (this.variables.extra.length === 0) return written;
    const extra = this.variables
      .extraFor(name)
      .map((variable) => ({ variable, rank: rankOf(variable.kind), isSure: true }));
    return byStrength([...extra, ...written]);
  }

  #scopedPathAt(context: WalkContext): ScopedPath | undefined {
    const { stack, handler } = context;
    this.#ahead.context = context;
    if (!stack?.scope) return { callPath: [], scope: [] };
    const top = handler ? stack : startOf(stack, stack.scope);
    return remember(this.#scopedPaths, top, () => this.#scopedPathOf(top, handler !== undefined));
  }

  #scopedPathOf(top: CallStack, isHandler: boolean): ScopedPath | undefined {
    const callPath: ContentItem[] = [];
    // The task that calls a role chooses its files, even if it has no variables of its own.
    const next = ({ item, parent }: CallStack): CallStack | undefined =>
      isType(item, 'role') ? parent : parent?.scope;
    for (let step: CallStack | undefined = top; step && callPath.length <= DEEPEST; step = next(step))
      callPath.push(step.item);
    callPath.reverse();
    if (callPath.length > DEEPEST) return undefined;
    const layers = this.#scopes.at(callPath, [], { mayBeInside: true, isHandler });
    return { callPath, scope: layers.filter(({ table }) => table.size > 0) };
  }

  /** The source's own tasks count from the start, and those of installed roles once the walk has come to them. */
  #atRun(): SetAtRun {
    const { atRun } = this.variables;
    for (const list of this.#walked)
      for (; list.taken < list.files.size; list.taken++) atRun.add(list.rest.next().value as TaskFile);
    return atRun;
  }
}

/**
 * Stacks with one scope share their variables. But an include's `apply` holds only below that include, and a task
 * that calls a role has its own role's parameters on top.
 */
function startOf(stack: CallStack, scope: CallStack): CallStack {
  if (isType(stack.item, 'task') && includeOf(stack.item)?.kind.endsWith('_role')) return stack;
  return isType(scope.item, 'task') && argumentsOf(scope.item).has('apply') ? stack : scope;
}
