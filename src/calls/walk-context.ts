import { dirname, isAbsolute, join } from 'node:path';
import { haveSameItems, unique } from '../base/maps.js';
import { searchList } from '../catalog/plugin-scope.js';
import { isType, type ContentItem } from '../content/content-item.js';
import { builtinName, flagOf } from '../content/keywords.js';
import { loopKeyOf } from '../content/module-args.js';
import type { Role, RoleEntry } from '../content/role.js';
import { asMapping, asText, asTexts, type Mapping } from '../yaml/values.js';
import type { Iteration } from './flow/loop-iterations.js';

export interface Site {
  readonly path: string;
  readonly line: number;
}

export interface NoLog {
  readonly value: boolean | 'templated';
  /** Where it is written, or the name of the setting. */
  readonly setBy: Site | string;
  readonly template?: string;
  /** Whether it comes through an `include_role` or `import_role`, and so wins over that of a dependency's entry. */
  readonly isFirm?: boolean;
}

/** The items above, the nearest first. An include carries the loop variables that it is made for. */
export interface CallStack {
  readonly item: ContentItem;
  readonly loopItem?: Iteration;
  readonly parent: CallStack | undefined;
  /** The nearest entry, this one included, that can bear on a variable or on `module_defaults`. Stacks that share it give each variable the same values. */
  scope: CallStack | undefined;
}

/** What a file's tasks take from the way that it was reached. */
export interface WalkContext {
  /** The folder of the playbook that holds the play. */
  readonly baseFolder: string;
  readonly defaultCollection?: string;
  readonly role?: Role;
  /** The `collections` list in force. */
  readonly search: readonly string[];
  readonly noLog?: NoLog;
  /** Whether `check_mode: true` is in force. */
  readonly checkMode?: boolean;
  /** The folders that the includes above were written with, joined as Ansible tries them: the nearest first. */
  readonly includeFolders: readonly string[];
  /** Whether `includeFolders` lacks some of those includes. */
  readonly foldersIncomplete?: boolean;
  /** Only a `listed` handler can be notified; an `included` one runs as part of another. */
  readonly handler?: 'listed' | 'included';
  /** Whether a templated target lies on the way. */
  readonly possible?: boolean;
  /** Whether an include lies on the way, so that the file is loaded only during the run. */
  readonly isDynamic?: boolean;
  readonly caller?: Site;
  readonly stack?: CallStack;
  /** Whether to treat every variable as unknown. */
  readonly isOpaque?: boolean;
}

/**
 * `{ ...context, ...changes }`, spelt out. A walk makes one at every step, and a spread takes several times as long.
 * Make every context with it: one with other keys makes V8 compile the whole walker again.
 */
export function changed(context: WalkContext, changes: Partial<WalkContext>): WalkContext {
  const copy = {
    baseFolder: context.baseFolder,
    defaultCollection: context.defaultCollection,
    role: context.role,
    search: context.search,
    noLog: context.noLog,
    checkMode: context.checkMode,
    includeFolders: context.includeFolders,
    foldersIncomplete: context.foldersIncomplete,
    handler: context.handler,
    possible: context.possible,
    isDynamic: context.isDynamic,
    caller: context.caller,
    stack: context.stack,
    isOpaque: context.isOpaque,
  } satisfies Record<keyof WalkContext, unknown>;
  return Object.assign(copy, changes);
}

/** Alike contexts give the same result, so a file is walked once for each that differs, not once for each path. */
export function areAlike(a: WalkContext, b: WalkContext): boolean {
  return (
    a.role === b.role &&
    a.baseFolder === b.baseFolder &&
    a.defaultCollection === b.defaultCollection &&
    (a.noLog?.template ?? a.noLog?.value) === (b.noLog?.template ?? b.noLog?.value) &&
    !a.noLog?.isFirm === !b.noLog?.isFirm &&
    !a.checkMode === !b.checkMode &&
    a.handler === b.handler &&
    a.possible === b.possible &&
    a.isOpaque === b.isOpaque &&
    !a.isDynamic === !b.isDynamic &&
    !a.foldersIncomplete === !b.foldersIncomplete &&
    haveSameItems(a.search, b.search) &&
    haveSameItems(a.includeFolders, b.includeFolders)
  );
}

/** The context under a play, role entry, block or task that is written with these keywords. */
export function withKeywords(context: WalkContext, data: Mapping | undefined, path: string): WalkContext {
  if (!data || !(data.has('no_log') || data.has('collections') || data.has('check_mode'))) return context;
  let result = data.has('check_mode')
    ? changed(context, { checkMode: flagOf(data.get('check_mode')) === true })
    : context;
  // An empty no_log overrides an inherited one too.
  const noLog = data.get('no_log') === null ? false : flagOf(data.get('no_log'));
  if (noLog !== undefined)
    result = changed(result, {
      noLog: {
        value: noLog,
        setBy: { path, line: data.lineOf('no_log') },
        template: noLog === 'templated' ? asText(data.get('no_log')) : undefined,
      },
    });
  const names = asTexts(data.get('collections'));
  if (names.length > 0) result = changed(result, { search: searchList(names, context.defaultCollection) });
  return result;
}

export function withRoleEntry(context: WalkContext, entry: RoleEntry): WalkContext {
  const { noLog } = context;
  const result = withKeywords(withCaller(context, entry), entry.data, entry.path);
  return noLog?.isFirm ? changed(result, { noLog }) : result;
}

/** Ansible asks the task that brings a role in, and all above it, before the entries of the role's dependencies. */
export function withRoleInclude(context: WalkContext): WalkContext {
  const { noLog } = context;
  return noLog && typeof noLog.setBy !== 'string' ? changed(context, { noLog: { ...noLog, isFirm: true } }) : context;
}

/** The folders of the roles that lead here, the nearest first: all, or those that a task brought in. */
export function rolesAbove({ stack }: WalkContext, which: 'all' | 'included'): string[] {
  const paths = new Set<string>();
  for (let step = stack?.scope; step; step = step.parent?.scope) {
    const { item, parent } = step;
    if (isType(item, 'role') && (which === 'all' || (parent && isType(parent.item, 'task')))) paths.add(item.path);
  }
  return [...paths];
}

/** The items that lead here and can bear on a variable or on `module_defaults`, the nearest first. */
export function itemsAbove({ stack }: WalkContext): ContentItem[] {
  const items: ContentItem[] = [];
  for (let step = stack?.scope; step; step = step.parent?.scope) items.push(step.item);
  return items;
}

export function withCaller(context: WalkContext, item: ContentItem, loopItem?: CallStack['loopItem']): WalkContext {
  const stack: CallStack = { item, loopItem, parent: context.stack, scope: context.stack?.scope };
  if (loopItem || mayOwnVariables(item)) stack.scope = stack;
  return changed(context, { stack });
}

function mayOwnVariables(item: ContentItem): boolean {
  if (isType(item, 'block')) return item.data.has('vars') || item.data.has('module_defaults');
  if (!isType(item, 'task')) return true;
  const { data, action } = item;
  const hasApply =
    asMapping(data.get(action ?? ''))?.has('apply') === true || data.has('args') || item.actionKeyword !== undefined;
  const hasOwn = data.has('vars') || data.has('module_defaults');
  // The old `include` takes variables beside its file.
  return hasOwn || hasApply || loopKeyOf(item) !== undefined || builtinName(action ?? '') === 'include';
}

/** Keeping every ancestor would make a context of each call path, and a cycle endless. */
const KEPT_FOLDERS = 3;

export function withInclude(context: WalkContext, target: string): WalkContext {
  const folder = dirname(target);
  const joined = isAbsolute(folder) ? [] : context.includeFolders.map((above) => join(above, folder));
  const folders = unique([folder, ...joined]);
  const foldersIncomplete = context.foldersIncomplete === true || folders.length > KEPT_FOLDERS;
  return changed(context, { includeFolders: folders.slice(0, KEPT_FOLDERS), foldersIncomplete });
}

/** A role never takes its caller's `collections`: it has its own collection and those in its metadata. */
export function withRole(context: WalkContext, role: Role, collection: string | undefined): WalkContext {
  const listed = searchList(asTexts(role.metadata?.get('collections')), undefined);
  const first = collection ?? context.defaultCollection;
  const names = unique([...(first === undefined ? [] : [first]), ...listed]);
  const search = searchList(names, undefined, collection === undefined ? 'ansible.legacy' : 'ansible.builtin');
  return changed(withCaller(context, role), {
    role,
    search,
    includeFolders: [],
    foldersIncomplete: false,
    handler: undefined,
  });
}

/** Works out something that depends on a file's callers, such as the roles above it. `key` names it for the cache. */
export type AskCallers = (
  key: string,
  question: (context: WalkContext) => readonly string[],
  context: WalkContext,
) => readonly string[];
