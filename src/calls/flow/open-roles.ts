import { remember } from '../../base/maps.js';
import { isType, type ContentItem } from '../../content/content-item.js';
import { includeOf, isDynamic } from '../../content/include.js';
import { flagOf } from '../../content/keywords.js';
import { argumentsOf } from '../../content/module-args.js';
import { stepsInLoadingOrder, type Play } from '../../content/playbook.js';
import type { Role, RoleEntry } from '../../content/role.js';
import { tasksIn, type Step, type Task } from '../../content/task.js';
import { mainsAt, type Call, type CallSite } from '../call.js';

/** A role as one entry or task loads it, with that site's parameters and its choice of files. */
export interface LoadedRole {
  readonly role: Role;
  readonly site: RoleEntry | Task | undefined;
  readonly isSure: boolean;
  /** Whether it is opened only the first time that the role which imports it is loaded. */
  readonly isOpenedOnce?: boolean;
}

export type CallsAt = (site: CallSite) => readonly Call[];

/** Python's stack ends long before this many imports stand within each other. */
const DEEPEST = 200;

/** Whether a task loads the role, and not an entry. */
export function isCalled({ site }: LoadedRole): boolean {
  return site !== undefined && isType(site, 'task');
}

export function unsure(loaded: LoadedRole): LoadedRole {
  return loaded.isSure ? { ...loaded, isSure: false } : loaded;
}

/** Whether a call is made each time that its site runs. Two certain targets come from two callers or loop items. */
export function isOnlyCall(call: Call, all: readonly Call[]): boolean {
  return !call.possible && all.every((other) => other === call || other.kind !== call.kind);
}

/** The roles whose defaults and vars are open to a whole play, in the order in which Ansible merges them. */
export class OpenRoles {
  readonly #opened = new Map<ContentItem, readonly LoadedRole[]>();
  #depth = 0;

  /**
   * `isPrivate` is the setting `private_role_vars`, if it is given and decides what is public. With `reusesRoles`,
   * a role that is loaded again with equal settings is not read again.
   */
  constructor(
    private readonly callsAt: CallsAt,
    private readonly isPrivate: boolean | undefined,
    private readonly reusesRoles: boolean,
  ) {}

  loadedBy(site: RoleEntry | Task): LoadedRole[] {
    const all = this.callsAt(site);
    return all.flatMap((call) =>
      call.target.type === 'role' ? { role: call.target, site, isSure: isOnlyCall(call, all) } : [],
    );
  }

  /** Those that are open from the play's first task on: its `roles`, then all that is imported. */
  ofPlay(play: Play): readonly LoadedRole[] {
    return this.#once(play, () => [
      ...(this.isPrivate ? [] : play.roles.flatMap((entry) => this.loadedBy(entry))),
      ...play.roles.flatMap((entry) => this.openedBy(entry)),
      ...this.#imported(stepsInLoadingOrder(play)),
    ]);
  }

  /** Those that become open when a site's target is loaded: what that imports, then a public target itself. */
  openedBy(site: RoleEntry | Task): readonly LoadedRole[] {
    return this.#once(site, () => {
      const all = this.callsAt(site);
      const mayBeReused = this.reusesRoles && all.some(({ target }) => target.type === 'role');
      const within = all.flatMap((call) => {
        const opened = this.#within(call).map((each) => (mayBeReused ? { ...each, isOpenedOnce: true } : each));
        return isOnlyCall(call, all) ? opened : opened.map(unsure);
      });
      const isPublic = isType(site, 'task') && this.isPublic(site);
      if (!isPublic) return within;
      return [...within, ...(isPublic === true ? this.loadedBy(site) : this.loadedBy(site).map(unsure))];
    });
  }

  isPublic(task: Task): boolean | 'templated' {
    if (!includeOf(task)?.kind.endsWith('_role')) return false;
    return (
      flagOf(argumentsOf(task).get('public')) ?? (this.isPrivate === undefined ? !isDynamic(task) : !this.isPrivate)
    );
  }

  #within({ target, entryPoint }: Call): readonly LoadedRole[] {
    if (target.type === 'taskfile') return this.#once(target, () => this.#imported(target.steps));
    if (target.type !== 'role') return [];
    const files = mainsAt(entryPoint, this.callsAt(target)).filter(({ kind }) => kind === 'tasks');
    return [
      ...target.dependencies.flatMap((entry) => this.openedBy(entry)),
      ...files.flatMap((call) => this.#within(call)),
    ];
  }

  #imported(steps: readonly Step[]): LoadedRole[] {
    return tasksIn(steps).flatMap((task) => (task.isInclude && !isDynamic(task) ? this.openedBy(task) : []));
  }

  #once(item: ContentItem, list: () => readonly LoadedRole[]): readonly LoadedRole[] {
    if (this.#depth > DEEPEST) return [];
    return remember(this.#opened, item, () => {
      // This ends the recursion for content that imports itself.
      this.#opened.set(item, []);
      this.#depth++;
      const all = list();
      this.#depth--;
      return lastOfEach(unsureAgain(all));
    });
  }
}

/** Marks repeats as unsure. In 2.14 a role that is loaded again makes its imports public again only if its settings differ. */
export function unsureAgain(all: readonly LoadedRole[], before: readonly LoadedRole[] = []): readonly LoadedRole[] {
  if (!all.some(({ isOpenedOnce }) => isOpenedOnce)) return all;
  const seen = new Set(before.map(({ site }) => site));
  return all.map((each) => {
    const isAgain = each.isOpenedOnce && seen.has(each.site);
    seen.add(each.site);
    return isAgain ? unsure(each) : each;
  });
}

/** A role that is merged again overrides its own earlier merge, which can be left out. */
function lastOfEach(all: readonly LoadedRole[]): LoadedRole[] {
  const later = new Map<LoadedRole['site'], Map<Role, boolean>>();
  const kept = all.toReversed().filter(({ role, site, isSure }) => {
    const ofSite = remember(later, site, () => new Map<Role, boolean>());
    if (ofSite.get(role) === true || ofSite.get(role) === isSure) return false;
    ofSite.set(role, isSure);
    return true;
  });
  return kept.reverse();
}
