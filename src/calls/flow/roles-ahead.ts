import { dirname } from 'node:path';
import { memoized, remember } from '../../base/maps.js';
import type { Catalog } from '../../catalog/catalog.js';
import { isType } from '../../content/content-item.js';
import { includeOf } from '../../content/include.js';
import type { ContentLoader } from '../../content/loader.js';
import type { Call, CallSite } from '../call.js';
import { findRole } from '../search/roles.js';
import { changed, type WalkContext } from '../walk-context.js';

/** Finds the roles at sites that the walk has not reached yet, since their variables can be in scope already. */
export class RolesAhead {
  /** The context of the current lookup, which says where to search. */
  context: WalkContext | undefined;
  readonly #byName = new Map<string, Call[]>();

  constructor(
    private readonly loader: ContentLoader,
    private readonly catalog: Catalog,
  ) {}

  readonly at = memoized((site: CallSite): readonly Call[] => this.#find(site));

  #find(site: CallSite): Call[] {
    const { loader, catalog } = this;
    const { workspace } = loader;
    const include = isType(site, 'task') ? includeOf(site) : undefined;
    const entry = 'type' in site ? undefined : site;
    const name = include?.kind.endsWith('_role') ? include.target : entry?.name;
    if (name === undefined || !this.context) return [];
    const isDependency = entry && loader.kindOf(entry.path) !== 'playbook';
    const dependant = isDependency ? loader.role(dirname(dirname(entry.path))) : undefined;
    const context = changed(this.context, { role: dependant });
    return remember(this.#byName, [name, context.baseFolder, dependant?.path, ...context.search].join('\0'), () => {
      const scope = catalog.scopeAt(context.baseFolder);
      const { targets, templated } = findRole({ workspace, loader, catalog }, name, context, scope, dependant);
      return targets
        .filter(({ path }) => !workspace.isExcluded(workspace.identity(path)))
        .map(({ path }): Call => ({ kind: 'role', target: loader.role(path), possible: templated }));
    });
  }
}
