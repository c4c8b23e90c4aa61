import type { Play, Playbook, PlaybookImport, TaskFile } from './playbook.js';
import type { Role, RoleEntry } from './role.js';
import type { Block, Task } from './task.js';

/** Any piece of content that can stand on a call path. */
export type ContentItem = Playbook | PlaybookImport | Play | RoleEntry | Role | TaskFile | Block | Task;

export function isType<T extends Extract<ContentItem, { type: string }>['type']>(
  item: ContentItem,
  type: T,
): item is Extract<ContentItem, { type: T }> {
  return 'type' in item && item.type === type;
}
