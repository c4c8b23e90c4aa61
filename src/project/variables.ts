import { dirname, resolve } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Release } from '../catalog/core-release.js';
import type { Discovered } from '../content/discover.js';
import type { ContentLoader } from '../content/loader.js';
import { Definitions } from '../variables/definitions.js';
import { ANY_VARIABLE, readExtraVars } from '../variables/extra-vars.js';
import { HostVariables } from '../variables/group-and-host-vars.js';
import type { Variable } from '../variables/precedence.js';
import { SetAtRun } from '../variables/set-at-run.js';
import { readVariableSettings, type VariableSettings } from '../variables/settings.js';
import { providesName, type Provided } from './provided.js';
import type { JobSettings, ProjectSettings } from './settings.js';

/** The sources of a project's variables. Nothing is read before it is needed. */
export class ProjectVariables {
  readonly definitions: Definitions;
  readonly extra: readonly Variable[];
  /** The names that some templated call or keyword has asked for so far. */
  readonly consulted = new Set<string>();
  /** Those of them whose values are given outside the source. */
  readonly unsettled = new Set<string>();
  readonly #job: JobSettings | undefined;
  readonly #named: readonly string[];
  readonly release: Release;
  readonly #playbookFolders: ReadonlySet<string>;
  #settings: VariableSettings | undefined;
  #atRun: SetAtRun | undefined;
  #hosts: HostVariables | undefined;

  constructor(
    private readonly loader: ContentLoader,
    readonly catalog: Catalog,
    readonly content: Discovered,
    { extraVars, inventories, job }: Pick<ProjectSettings, 'extraVars' | 'inventories' | 'job'>,
    private readonly provided: Provided | undefined,
  ) {
    this.release = catalog.core.release;
    this.#job = job;
    this.#playbookFolders = new Set(content.playbooks.map((path) => dirname(path)));
    this.definitions = new Definitions(loader, this.#playbookFolders);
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

  /** The extra variables of a name, the strongest first. */
  extraFor(name: string): Variable[] {
    return this.extra.filter((variable) => variable.name === name).reverse();
  }

  /** Whether the config or a controller says that a survey, a credential or an inventory outside the source gives a name its value. */
  comesAtRun(name: string): boolean {
    const open = this.#job?.openVars ?? [];
    return providesName(this.provided, 'variables', name) || open.includes(name) || open.includes(ANY_VARIABLE);
  }

  isInJobInventory(name: string): boolean {
    return this.#job?.inventoryVars.includes(name) ?? false;
  }

  get settings(): VariableSettings {
    return (this.#settings ??= readVariableSettings(this.loader.workspace, this.catalog.paths.machine, this.release));
  }

  get atRun(): SetAtRun {
    if (this.#atRun) return this.#atRun;
    const { loader, content } = this;
    this.#atRun = new SetAtRun(loader.workspace, this.definitions);
    for (const path of content.playbooks) this.#atRun.add(loader.playbook(path));
    for (const path of content.taskFiles) this.#atRun.add(loader.taskFile(path));
    return this.#atRun;
  }

  get hosts(): HostVariables {
    const { loader } = this;
    const { rootScope } = this.catalog;
    const { inventories, varsParents } = this.content;
    const configured = rootScope.settings.inventory.filter((path) => loader.workspace.files.kind(path));
    return (this.#hosts ??= new HostVariables(loader, {
      named: this.#named.length > 0 ? this.#named : configured,
      found: inventories,
      varsParents,
      playbookFolders: this.#playbookFolders,
      settings: this.settings,
      atRun: () => this.atRun,
    }));
  }
}
