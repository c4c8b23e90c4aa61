import { remember } from '../../base/maps.js';
import { heldBy, isType, type ContentItem } from '../../content/content-item.js';
import { loopKeyOf } from '../../content/module-args.js';
import type { Role } from '../../content/role.js';
import type { Task } from '../../content/task.js';
import { nodeOf, type CallNode, type CallSite } from '../call.js';
import type { Calls } from '../calls.js';

/** The calls as lists of steps, read both ways. */
export class Steps {
  readonly #under = new Map<ContentItem, readonly ContentItem[]>();
  readonly #above = new Map<ContentItem, { parent: ContentItem; index: number }[]>();
  readonly #repeats = new Map<ContentItem, boolean>();
  readonly #beginsCycle = new Map<ContentItem, boolean>();
  readonly #starts: ReadonlySet<ContentItem>;

  constructor(readonly calls: Calls) {
    this.#starts = new Set(calls.starts);
    const items = new Set<ContentItem>([...calls.playbooks, ...calls.roles, ...calls.taskFiles]);
    for (const parent of items) {
      const called = (calls.bySite.get(parent as CallSite) ?? []).map(({ target }) => target);
      const children = [...heldBy(parent), ...called];
      if (children.length > 0) this.#under.set(parent, children);
      children.forEach((child, index) => {
        remember(this.#above, child, () => []).push({ parent, index });
        if (!isType(child, 'task') || child.isInclude) items.add(child);
      });
    }
  }

  under(item: ContentItem): readonly ContentItem[] {
    return this.#under.get(item) ?? [];
  }

  above(item: ContentItem): readonly { parent: ContentItem; index: number }[] {
    return this.#above.get(item) ?? [];
  }

  /**
   * Whether a cycle of certain calls is entered at an item, as at a file that includes itself to retry. A call path does
   * not go round such a cycle.
   */
  beginsCycle(item: ContentItem): boolean {
    if (!isType(item, 'taskfile') && !isType(item, 'role')) return false;
    return remember(this.#beginsCycle, item, () => {
      if (this.above(item).length + Number(this.#starts.has(item)) < 2) return false;
      const below = new Set<CallNode>([item]);
      for (const node of below) {
        for (const call of this.calls.from(node)) {
          if (call.possible) continue;
          if (nodeOf(call) === item) return true;
          if (call.target.type !== 'task' || call.target.isInclude) below.add(nodeOf(call));
        }
      }
      return false;
    });
  }

  /** Whether one play can come to a role or a task more than once. */
  mayRepeat(start: Role | Task): boolean {
    return remember(this.#repeats, start, () => {
      const seen = new Set<ContentItem>([start]);
      for (const item of seen) {
        if (isType(item, 'task') && item.isInclude && loopKeyOf(item)) return true;
        for (const { parent } of isType(item, 'play') ? [] : this.above(item)) {
          if (seen.has(parent)) return true;
          seen.add(parent);
        }
      }
      return false;
    });
  }
}
