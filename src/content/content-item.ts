import { childrenOf, type Play, type Playbook, type PlaybookImport, type TaskFile } from './playbook.js';
import type { Role, RoleEntry } from './role.js';
import type { Block, Task } from './task.js';

/** Any piece of content that can stand on a call path. */
export type ContentItem = Playbook | PlaybookImport | Play | RoleEntry | Role | TaskFile | Block | Task;

export function isType<T extends Extract<ContentItem, { type: string }>['type']>(
  item: ContentItem,
  type: T,
): item is Extract<ContentItem, { type: T }> {
  return (item as { readonly type?: string }).type === type;
}

/** What is written directly within an item, in the order of a run. What it calls is not among that. */
export function heldBy(item: ContentItem): readonly ContentItem[] {
  if (isType(item, 'playbook')) return item.entries;
  if (isType(item, 'taskfile')) return item.steps;
  if (isType(item, 'play') || isType(item, 'block')) return childrenOf(item);
  return isType(item, 'role') ? item.dependencies : [];
}
