import { dirname, resolve } from 'node:path';
import type { Catalog } from '../catalog/catalog.js';
import type { Inventory } from '../content/discover.js';
import { PlaygraphError } from '../source/errors.js';
import { Definitions } from '../variables/definitions.js';
import { readExtraVars } from '../variables/extra-vars.js';
import { HostVariables } from '../variables/host-variables.js';
import type { Variable } from '../variables/model.js';

export interface VariableOptions {
  /** As Ansible's `-e`: `key=value`, a YAML or JSON mapping, or `@file`. */
  readonly extraVars?: readonly string[];
  /** As Ansible's `-i`: inventory files or folders. By default the one in `ansible.cfg`, else those in the source. */
  readonly inventories?: readonly string[];
}

/** The sources of a project's variables. Nothing is read before it is needed. */
export class ProjectVariables {
  readonly definitions: Definitions;
  readonly extra: readonly Variable[];
  readonly #named: readonly string[];
  #hosts: HostVariables | undefined;

  constructor(
    private readonly catalog: Catalog,
    readonly content: Inventory,
    { extraVars = [], inventories = [] }: VariableOptions,
  ) {
    const { store } = catalog;
    this.definitions = new Definitions(store);
    this.extra = readExtraVars(store, extraVars);
    // `-i localhost,` is a list of hosts, which has no variables.
    this.#named = inventories
      .filter((given) => !given.includes(','))
      .map((given) => {
        const path = [resolve(given), resolve(store.workspace.source.home, given)].find((each) =>
          store.workspace.files.kind(each),
        );
        if (path === undefined) throw new PlaygraphError(`The inventory ${given} was not found. Check -i.`);
        return store.workspace.files.realPath(path);
      });
  }

  get hosts(): HostVariables {
    const { store, rootScope } = this.catalog;
    const { inventories, varsParents, playbooks } = this.content;
    const configured = rootScope.settings.inventory.filter((path) => store.workspace.files.kind(path));
    return (this.#hosts ??= new HostVariables(store, {
      named: this.#named.length > 0 ? this.#named : configured,
      found: inventories,
      varsParents,
      playbookFolders: new Set(playbooks.map((path) => dirname(path))),
    }));
  }
}
