import { remember } from '../base/maps.js';
import { isType, type ContentItem } from '../content/content-item.js';
import { includeOf } from '../content/include.js';
import { childrenOf, type Play } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { definitionOf, type EntryPoint } from './call.js';
import type { Calls } from './calls.js';

/** The items from an entry point down to one piece of content. */
export type CallPath = readonly ContentItem[];

export function playOf(callPath: CallPath): Play | undefined {
  return callPath.find((item) => isType(item, 'play'));
}

/** A way up from a piece of content: to what holds it, or to a call's site, through the role of an entry point. */
interface Parent {
  readonly item: ContentItem;
  readonly through: Role | undefined;
  readonly entryPoint: EntryPoint | undefined;
}

const NO_PARENTS: readonly Parent[] = [];

/** The calls read upwards: for each piece of content, what holds or calls it. */
export class Callers {
  /** Every play, block, task and entry, in the order written. */
  readonly written: Exclude<ContentItem, Role | { text: string }>[] = [];
  /** Content that has one holder shares its record with all that stands beside it. */
  readonly #places = new Map<ContentItem, { readonly parents: Parent[]; readonly role: Role | undefined }>();
  readonly #under = new Map<string, Set<ContentItem>>();

  constructor(private readonly calls: Calls) {
    const hold = (
      parent: ContentItem,
      children: readonly Callers['written'][number][],
      role: Role | undefined,
    ): void => {
      const place = { parents: [{ item: parent, through: undefined, entryPoint: undefined }], role };
      for (const child of children) {
        const known = this.#places.get(child);
        this.#places.set(child, known ? { ...known, parents: [...known.parents, ...place.parents] } : place);
        if (known) continue;
        this.written.push(child);
        if (isType(child, 'play') || isType(child, 'block')) hold(child, childrenOf(child), role);
      }
    };
    for (const playbook of calls.playbooks) hold(playbook, playbook.entries, undefined);
    for (const role of calls.roles) hold(role, role.dependencies, role);
    for (const file of calls.taskFiles) hold(file, file.steps, calls.roleOf.get(file));
    for (const [site, outgoing] of calls.bySite) {
      for (const { kind, target, entryPoint } of outgoing) {
        const through = target.type === 'taskfile' && kind.endsWith('_from') ? calls.roleOf.get(target) : undefined;
        const { parents } = remember(this.#places, target, () => ({ parents: [], role: undefined }));
        parents.push({ item: site, through, entryPoint });
      }
    }
  }

  roleOf(item: ContentItem): Role | undefined {
    return this.#places.get(item)?.role;
  }

  parentOf(item: ContentItem): ContentItem | undefined {
    return this.#places.get(item)?.parents[0]?.item;
  }

  /** Whether a keyword is written on a piece of content, or above it on any way there. */
  isUnder(keyword: string, item: ContentItem): boolean {
    return remember(this.#under, keyword, () => this.#spread(keyword)).has(item);
  }

  #spread(keyword: string): Set<ContentItem> {
    const below = new Map<ContentItem, (ContentItem | EntryPoint)[]>();
    this.#places.forEach(({ parents }, child) => {
      for (const { item, entryPoint } of parents) remember(below, item, () => []).push(entryPoint ?? child);
    });
    const isApplied = (item: ContentItem): boolean =>
      isType(item, 'task') && includeOf(item)?.passes?.has(keyword) === true;
    const nodes = new Set<ContentItem | EntryPoint>(
      this.written.filter((item) => item.data.has(keyword) || isApplied(item)),
    );
    const items = new Set<ContentItem>();
    for (const node of nodes) {
      const entryPoint = 'replaces' in node ? node : undefined;
      const item = entryPoint ? definitionOf(entryPoint) : (node as ContentItem);
      items.add(item);
      for (const child of below.get(item) ?? []) if (this.#leadsTo(entryPoint, child)) nodes.add(child);
    }
    return items;
  }

  /** Whether an entry point leads to something that its role holds or calls. */
  #leadsTo(entryPoint: EntryPoint | undefined, child: unknown): boolean {
    if (!entryPoint) return true;
    const isChild = ({ target }: { target: unknown }): boolean => target === child;
    return !this.calls.from(entryPoint.role).some(isChild) || this.calls.from(entryPoint).some(isChild);
  }

  /** Up to `most` different call paths that end in an item, those from a playbook first. */
  pathsTo(end: ContentItem, most: number): CallPath[] {
    return this.searchPaths(end, most).paths;
  }

  /** The same, and whether there are more. */
  searchPaths(end: ContentItem, most: number): { readonly paths: CallPath[]; readonly isCut: boolean } {
    type Path = { readonly item: ContentItem; readonly below: Path | undefined };
    const callPaths: ContentItem[][] = [];
    const entered = new Map<ContentItem, number>();
    // Breadth first, and no item more than `most` times, so cycles end and diamonds stay small.
    const queue: Path[] = [{ item: end, below: undefined }];
    let steps = 0;
    let isCut = false;
    for (const path of queue) {
      // In a tangle of possible calls, or a chain longer than Ansible could run, the start of a path stays unknown.
      if (steps > MOST_STEPS) {
        callPaths.push(unfold(path));
        isCut = true;
        break;
      }
      const all = this.#places.get(path.item)?.parents ?? NO_PARENTS;
      steps += 1 + all.length;
      const parents = isType(path.item, 'role')
        ? all.filter((each) => this.#leadsTo(each.entryPoint, path.below?.item))
        : all;
      const fresh = parents.length < 2 ? parents : parents.filter(({ item }) => !contains(path, item));
      if (fresh.length === 0) callPaths.push(unfold(path));
      if (callPaths.length >= most) {
        isCut ||= path !== queue.at(-1);
        break;
      }
      for (const { item, through } of fresh) {
        const times = entered.get(item) ?? 0;
        isCut ||= times >= most;
        if (times >= most) continue;
        entered.set(item, times + 1);
        queue.push({ item, below: through ? { item: through, below: path } : path });
      }
    }
    function unfold(path: Path): ContentItem[] {
      const items: ContentItem[] = [];
      for (let step: Path | undefined = path; step; step = step.below) items.push(step.item);
      return items;
    }
    function contains(path: Path, item: ContentItem | undefined): boolean {
      for (let step: Path | undefined = path; step; step = step.below) if (step.item === item) return true;
      return false;
    }
    const fromPlaybook = (callPath: CallPath): number =>
      Number(callPath[0] !== undefined && isType(callPath[0], 'playbook'));
    const role = this.roleOf(end);
    const whole = (callPaths.length > 0 ? callPaths : [[end]]).map((callPath) =>
      role && !callPath.includes(role) && !fromPlaybook(callPath) ? [role, ...callPath] : callPath,
    );
    return { paths: whole.sort((a, b) => fromPlaybook(b) - fromPlaybook(a)), isCut };
  }
}

export const MOST_PATHS = 32;
const MOST_STEPS = 20_000;
