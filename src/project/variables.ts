import { dirname, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Discovered } from '../content/discover.js';
import type { ContentLoader } from '../content/loader.js';
import { Definitions } from '../variables/definitions.js';
import { readExtraVars } from '../variables/extra-vars.js';
import { HostVariables } from '../variables/group-and-host-vars.js';
import type { Variable } from '../variables/precedence.js';
import type { ProjectSettings } from './settings.js';

/** The sources of a project's variables. Nothing is read before it is needed. */
export class ProjectVariables {
  readonly definitions: Definitions;
  readonly extra: readonly Variable[];
  readonly #named: readonly string[];
  #hosts: HostVariables | undefined;

  constructor(
    private readonly loader: ContentLoader,
    private readonly catalog: Catalog,
    readonly content: Discovered,
    { extraVars, inventories }: Pick<ProjectSettings, 'extraVars' | 'inventories'>,
  ) {
    this.definitions = new Definitions(loader);
    this.extra = readExtraVars(loader, extraVars);
    // `-i localhost,` is a list of hosts, which has no variables.
    this.#named = inventories
      .filter((given) => !given.includes(','))
      .map((given) => {
        const path = [resolve(given), resolve(loader.workspace.source.home, given)].find((each) =>
          loader.workspace.files.kind(each),
        );
        if (path === undefined) throw new PlaygraphError(`The inventory ${given} was not found. Check -i.`);
        return loader.workspace.files.realPath(path);
      });
  }

  get hosts(): HostVariables {
    const { loader } = this;
    const { rootScope } = this.catalog;
    const { inventories, varsParents, playbooks } = this.content;
    const configured = rootScope.settings.inventory.filter((path) => loader.workspace.files.kind(path));
    return (this.#hosts ??= new HostVariables(loader, {
      named: this.#named.length > 0 ? this.#named : configured,
      found: inventories,
      varsParents,
      playbookFolders: new Set(playbooks.map((path) => dirname(path))),
    }));
  }
}
