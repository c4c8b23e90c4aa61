import { dirname } from 'node:path';
import { groupBy, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Play } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { ProjectVariables } from '../../project/variables.js';
import { rankOf, type Variable } from '../../variables/precedence.js';
import { UseReader, type Uses } from '../../variables/uses.js';
import { asTexts } from '../../yaml/values.js';
import { Callers, MOST_PATHS, type CallPath } from '../call-paths.js';
import type { Calls } from '../calls.js';
import { runOrder, type Turn } from './run-order.js';
import { ownersOn, variablesOf } from './variables-in-scope.js';

/** Which definition a name has at one place. `winner` is undefined when that depends on the host or on the run. */
export interface Winner {
  readonly winner: Variable | undefined;
  /** The definitions that can win, the strongest first. */
  readonly candidates: readonly Variable[];
}

interface Run {
  readonly turns: Map<Task, Turn>;
  /** For each name, each time that it is set, in order. */
  readonly settings: Map<string, { at: number; variable: Variable; turn: Turn }[]>;
}

const MOST_SETTERS = 20;
const KEPT_RUNS = 64;

const foldersOf = (callPath: CallPath): string[] =>
  callPath.filter((item) => isType(item, 'playbook')).map(({ path }) => dirname(path));

/** Every definition and use of a variable in the content, and which definition reaches which use. */
export class VariableFlow {
  readonly callers: Callers;
  readonly reader: UseReader;
  readonly byName: ReadonlyMap<string, readonly Variable[]>;
  /** The uses in each play, block, task and entry, and in the value of each variable of a file. */
  readonly uses = new Map<ContentItem | Variable, Uses>();
  /** The variables that content with `no_log` sets or loads. */
  readonly secrets = new Set<Variable>();
  readonly #runs = new Map<ContentItem, Run>();
  readonly #hostNames = new Map<string, string[]>();

  constructor(
    loader: ContentLoader,
    private readonly calls: Calls,
    readonly sources: ProjectVariables,
  ) {
    this.callers = new Callers(calls);
    this.reader = new UseReader(loader);
    const { definitions } = sources;
    const all = [sources.extra, sources.hosts.all].flat();
    const roleOf = new Map<Variable, string | undefined>();
    const add = (variables: readonly Variable[], role: string | undefined): void =>
      variables.forEach((variable) => all.push(variable) && roleOf.set(variable, role));
    for (const role of calls.roles) add(definitions.ownedBy(role), role.path);
    for (const written of this.callers.written) {
      const role = this.callers.roleOf(written)?.path;
      const own = [
        ...definitions.ownedBy(written),
        ...(isType(written, 'task') ? definitions.setBy(written, role) : []),
      ];
      add(own, role);
      if (calls.isSecret(written)) for (const variable of own) this.secrets.add(variable);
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
    const { definitions, extra, hosts } = this.sources;
    const [start, end] = [callPath[0] as ContentItem, callPath.at(-1) as ContentItem];
    const play = callPath.find((item) => isType(item, 'play'));
    const sure = (variable: Variable): [Variable, boolean] => [variable, !variable.possible];
    const ofHosts = hosts.strongest(name, play && asTexts(play.data.get('hosts')), foldersOf(callPath));
    const isSet = this.byName.get(name)?.some(({ task }) => task) && isType(end, 'task');
    const ranked = [
      ...extra
        .filter((variable) => variable.name === name)
        .reverse()
        .map(sure),
      ...(isSet ? this.#setBefore(this.#runFrom(start), end, name, play) : []),
      ...variablesOf(ownersOn(callPath, this.calls), definitions, name)
        .filter(({ kind }) => kind !== 'argument-spec')
        .map(sure),
      ...ofHosts.variables.map((variable, index, all): [Variable, boolean] => [
        variable,
        ofHosts.isTotal && index === all.length - 1,
      ]),
    ].sort(([a], [b]) => rankOf(b.kind) - rankOf(a.kind));
    const floor = ranked.findIndex(([, isSure]) => isSure);
    const candidates = unique((floor < 0 ? ranked : ranked.slice(0, floor + 1)).map(([variable]) => variable));
    return { winner: floor >= 0 && candidates.length === 1 ? candidates[0] : undefined, candidates };
  }

  /** The shortest way to a piece of content, from a playbook if there is one. */
  shortestPath(item: ContentItem): CallPath {
    return this.callers.pathsTo(item, MOST_PATHS)[0] as CallPath;
  }

  /** The names that have a definition at the end of a call path, in order. */
  namesAt(callPath: CallPath): string[] {
    const { definitions, extra, hosts } = this.sources;
    const end = callPath.at(-1) as ContentItem;
    const play = callPath.find((item) => isType(item, 'play'));
    const folders = foldersOf(callPath);
    const pattern = play && asTexts(play.data.get('hosts'));
    const ofHosts = remember(this.#hostNames, JSON.stringify([pattern, folders]), () =>
      unique(hosts.all.map(({ name }) => name)).filter(
        (name) => hosts.strongest(name, pattern, folders).variables.length > 0,
      ),
    );
    const held = unique(ownersOn(callPath, this.calls)).flatMap((owner) => definitions.ownedBy(owner));
    const run = this.#runFrom(callPath[0] as ContentItem);
    const set = [...run.settings.keys()].filter(
      (name) => isType(end, 'task') && this.#setBefore(run, end, name, play).length > 0,
    );
    const named = [...extra, ...held].filter(({ kind }) => kind !== 'argument-spec').map(({ name }) => name);
    return unique([...named, ...ofHosts, ...set]).sort(compareText);
  }

  /** For each task that sets variables, the later tasks that read them before they are surely set again. */
  readers(): Map<Task, Map<Task, Set<string>>> {
    const edges = new Map<Task, Map<Task, Set<string>>>();
    for (const start of this.calls.starts) {
      const run = this.#runFrom(start);
      for (const [reader, turn] of run.settings.size > 0 ? run.turns : []) {
        for (const name of unique(this.uses.get(reader)?.uses.map((use) => use.name) ?? [])) {
          for (const [{ task }] of unique([turn.first, turn.last]).flatMap((at) =>
            this.#setBefore(run, reader, name, turn.play, at),
          )) {
            if (task && task !== reader)
              remember(
                remember(edges, task, () => new Map<Task, Set<string>>()),
                reader,
                () => new Set<string>(),
              ).add(name);
          }
        }
      }
    }
    return edges;
  }

  /** The settings that can still hold when a task runs, the latest first, each with whether it surely happened. */
  #setBefore(
    { turns, settings }: Run,
    reader: Task,
    name: string,
    play: Play | undefined,
    when?: number,
  ): [Variable, boolean][] {
    const turn = turns.get(reader);
    const at = when ?? (turn?.play === play ? turn?.first : turn?.last) ?? 0;
    const all = settings.get(name) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((all[middle]?.at ?? 0) < at) low = middle + 1;
      else high = middle;
    }
    const hostsOf = (each: Play | undefined): string => asTexts(each?.data.get('hosts')).join();
    const found: [Variable, boolean][] = [];
    let floor = -1;
    for (const { variable, turn: setter } of all.slice(Math.max(0, low - MOST_SETTERS), low).reverse()) {
      if (rankOf(variable.kind) <= floor) continue;
      // A skipped task still registers, and what stands above both tasks holds for both.
      const mayBeSkipped =
        (variable.kind !== 'register' && variable.task?.data.has('when')) ||
        variable.possible ||
        variable.kind === 'inventory-host';
      const isAlongside = this.callers.parentOf(variable.task as Task) === this.callers.parentOf(reader);
      const isSure =
        !mayBeSkipped &&
        (!setter.isConditional || isAlongside) &&
        [hostsOf(play), 'all'].includes(hostsOf(setter.play));
      found.push([variable, isSure]);
      if (isSure) floor = rankOf(variable.kind);
    }
    return found;
  }

  #runFrom(start: ContentItem): Run {
    if (this.#runs.size >= KEPT_RUNS && !this.#runs.has(start)) this.#runs.clear();
    return remember(this.#runs, start, () => {
      const turns = runOrder(this.calls, start);
      const events = [...turns].flatMap(([task, turn]) =>
        this.sources.definitions
          .setBy(task, this.callers.roleOf(task)?.path)
          .flatMap((variable) => unique([turn.first, turn.last]).map((at) => ({ at, variable, turn }))),
      );
      return {
        turns,
        settings: groupBy(
          events.sort((a, b) => a.at - b.at),
          ({ variable }) => variable.name,
        ),
      };
    });
  }
}
