import { join } from 'node:path';
import { asInEvent } from '../awx/python-values.js';
import { problem } from '../base/diagnostics.js';
import { PlaygraphError } from '../base/errors.js';
import { cutBelow, type JsonObject } from '../base/json.js';
import { remember } from '../base/maps.js';
import type { Workspace } from '../source/workspace.js';
import { eventsOf, hasFailed, parseResults } from './module-results.js';
import { ModuleResults } from './real-results.js';

/** Any samples may meet in one job, so they all count as one, whose number no events have. */
const JOB = -1;

/** Real results in a folder, named by module: `acme.cloud.vm.json`, `vm.2.yml`, `vm-empty.txt`, or all in `vm/`. */
export class Samples {
  readonly #unused: Set<string>;
  readonly #modules = new Map<string, ModuleResults | undefined>();

  constructor(
    private readonly workspace: Workspace,
    private readonly folder: string | undefined,
  ) {
    this.#unused = new Set(
      folder === undefined ? [] : workspace.files.names(folder).filter((name) => !/^\.|\.md$/.test(name)),
    );
    if (folder !== undefined) workspace.name(folder, '@samples');
  }

  /** Undefined if the module has none. */
  of(module: string): ModuleResults | undefined {
    return remember(this.#modules, module, () => {
      const [paths, results] = [this.#pathsOf(module), new ModuleResults()];
      for (const path of paths) this.#read(path, results);
      return paths.length > 0 ? results : undefined;
    });
  }

  #pathsOf(module: string): string[] {
    const { files } = this.workspace;
    const { folder } = this;
    if (folder === undefined) return [];
    const stems = [module, module.slice(module.lastIndexOf('.') + 1)];
    const isOurs = (name: string): boolean =>
      stems.some((stem) => name.startsWith(stem) && /^([.-][\w-]+)?(\.\w+)?$/.test(name.slice(stem.length)));
    return files
      .names(folder)
      .filter(isOurs)
      .flatMap((name) => {
        this.#unused.delete(name);
        const path = join(folder, name);
        return files.isFolder(path) ? files.paths(path) : [path];
      });
  }

  reportUnused(): void {
    for (const name of this.#unused) {
      const message = 'This sample is named after no module whose query was checked, so it was not used.';
      this.workspace.diagnostics.add(join(this.folder ?? '', name), problem('warning', 'sample-unused', null, message));
    }
  }

  /** A sample was asked for as evidence, so one that can't be read stops the work. */
  #read(path: string, results: ModuleResults): void {
    const label = this.workspace.label(path);
    const { text, problems } = this.workspace.files.read(path);
    if (text === undefined) throw new PlaygraphError(`${label}: ${problems[0]?.message}`);
    for (const result of parseResults(text, label).flatMap(eventsOf)) {
      const cut = cutBelow(result, this.workspace.files.limits.depth) as JsonObject;
      results.add(JOB, asInEvent(cut), hasFailed(result), label);
    }
  }
}
