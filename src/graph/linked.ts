import type { CollectionSet } from '../catalog/collection-set.js';
import type { Collection } from '../catalog/collection.js';
import type { Resolution } from '../catalog/resolve.js';
import type { Block, Play, Playbook, PlaybookImport, Role, RoleEntry, Task, TaskFile } from '../content/model.js';
import type { Mapping } from '../yaml/values.js';
import type { NoLog, Site } from './context.js';
import type { Located } from './locate.js';
import type { EdgeKind } from './types.js';
import type { Wanted } from './unfollowed.js';

export type Definition = Playbook | Play | Role | TaskFile | Block | Task;

/** Where a call is written. A role calls its own `main` files. */
export type CallSite = PlaybookImport | RoleEntry | Task | Role;

export interface Link {
  readonly kind: EdgeKind;
  readonly target: Definition;
  readonly possible?: boolean;
  /** The keywords that the call hands on. */
  readonly passes?: Mapping;
  /** On a link to a role: the call runs this entry point and not `main`. */
  readonly tasksFrom?: string;
  /** On a `contains` link: the key that the step is listed under. */
  readonly section?: string;
}

/** One of the ways, differing in their outcome, in which a task is reached. */
export interface Way {
  readonly resolution: Resolution;
  readonly collections: CollectionSet;
  readonly noLog: NoLog | undefined;
  readonly possible: boolean;
  readonly caller: Site | undefined;
}

/** A collection that the content uses, and a place that does. */
export interface CollectionUse {
  readonly found: Collection | undefined;
  readonly site?: Site;
}

/** Content with its calls followed and its actions resolved. */
export class Linked {
  readonly playbooks = new Set<Playbook>();
  readonly taskFiles = new Set<TaskFile>();
  readonly roles = new Set<Role>();
  /** The playbooks, roles and task files that the walk began with. */
  readonly starts: (Playbook | Role | TaskFile)[] = [];
  readonly links = new Map<CallSite, Link[]>();
  readonly notifies = new Map<Block | Task, Link[]>();
  readonly ways = new Map<Task, Way[]>();
  readonly handlers = new Map<Task, 'listed' | 'included'>();
  /** The role that a task file was first reached in. */
  readonly roleOf = new Map<TaskFile, Role>();
  /** Calls whose target was not found. */
  readonly unfollowed = new Map<CallSite & Site, { wanted: Wanted; name: string; located: Located }>();
  /** The collections that roles and playbooks were asked of. */
  readonly collections = new Map<string, CollectionUse>();

  /** What a definition holds or calls, in the order of a run. */
  linksFrom(definition: Definition): Link[] {
    const calls = (site: CallSite): Link[] => this.links.get(site) ?? [];
    const steps = ({ sections }: Play | Block, wanted: (name: string) => boolean): Link[] =>
      sections
        .filter(({ name }) => wanted(name))
        .flatMap(({ name, steps }) => steps.map((target) => ({ kind: 'contains', target, section: name })));
    switch (definition.type) {
      case 'playbook':
        return definition.entries.flatMap((entry) =>
          entry.type === 'play' ? { kind: 'contains', target: entry } : calls(entry),
        );
      case 'play':
        return [
          ...steps(definition, (name) => name === 'pre_tasks'),
          ...definition.roles.flatMap(calls),
          ...steps(definition, (name) => name !== 'pre_tasks'),
        ];
      case 'role':
        return [...definition.dependencies.flatMap(calls), ...calls(definition)];
      case 'taskfile':
        return definition.steps.map((target) => ({ kind: 'contains', target }));
      case 'block':
        return steps(definition, () => true);
      case 'task':
        return calls(definition);
    }
  }

  linksAt(sites: readonly CallSite[]): Link[] {
    const all: Link[] = [];
    for (const site of sites) for (const link of this.links.get(site) ?? []) all.push(link);
    return all;
  }

  addWay(task: Task, way: Way, handler: 'listed' | 'included' | undefined): void {
    if (handler && this.handlers.get(task) !== 'listed') this.handlers.set(task, handler);
    const ways = this.ways.get(task);
    if (!ways) return void this.ways.set(task, [way]);
    const isSame = ({ resolution, collections, noLog, possible }: Way): boolean =>
      resolution.module === way.resolution.module &&
      resolution.reportedAs === way.resolution.reportedAs &&
      collections === way.collections &&
      noLog?.value === way.noLog?.value &&
      possible === way.possible;
    if (!ways.some(isSame)) ways.push(way);
  }

  /** The ways that count. A link that is only possible must not overrule one that is certain. */
  waysOf(task: Task): readonly Way[] {
    const ways = this.ways.get(task) ?? [];
    const certain = ways.length > 1 ? ways.filter((way) => !way.possible) : ways;
    return certain.length > 0 ? certain : ways;
  }
}

/** Adds a link, once. It stays only possible until some call makes it certain. */
export function addLink<K>(table: Map<K, Link[]>, from: K, link: Link): void {
  const links = table.get(from);
  const index =
    links?.findIndex(
      (other) => other.target === link.target && other.kind === link.kind && !other.tasksFrom === !link.tasksFrom,
    ) ?? -1;
  if (!links) table.set(from, [link]);
  else if (index < 0) links.push(link);
  else if (!link.possible) links[index] = link;
}
