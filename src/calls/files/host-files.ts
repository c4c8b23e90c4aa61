// The files that a play reads without naming them: its inventory, `group_vars` and `host_vars`.
import { dirname, join } from 'node:path';
import { remember } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import type { Play } from '../../content/playbook.js';
import type { Project } from '../../project/open.js';
import { varsFilesByName } from '../../variables/inventory-files.js';
import { asTexts } from '../../yaml/values.js';
import type { FileRead } from '../visit.js';

const FOLDERS = ['group_vars', 'host_vars'];

interface HostFile {
  readonly path: string;
  /** The group or host that it is for. */
  readonly name: string;
}

export class HostFiles {
  readonly #under = new Map<string, readonly HostFile[]>();

  constructor(private readonly project: Project) {}

  /** @param seesOthers Whether the play may read the variables of other hosts than its own, as through `hostvars`. */
  ofPlay(play: Play, seesOthers = false): FileRead[] {
    const names = this.project.variables.hosts.namesFor(asTexts(play.data.get('hosts')));
    return [...this.#rootsOf(play)].flatMap(([root, isSure]) =>
      this.#filesUnder(root).flatMap(({ path, name }): FileRead[] => {
        if (names && !names.has(name) && !seesOthers) return [];
        return [{ reader: play, path, kind: 'variables', possible: !isSure || !(name === 'all' || names?.has(name)) }];
      }),
    );
  }

  /** Whether a file lies where a play looks for the variables of its hosts. */
  isAmong(play: Play, path: string): boolean {
    return [...this.#rootsOf(play).keys()].some((root) => FOLDERS.some((folder) => isWithin(join(root, folder), path)));
  }

  /** Each folder that may hold them, and whether it is sure to be read. */
  #rootsOf(play: Play): Map<string, boolean> {
    const { inventoryRoots, isInventoryNamed } = this.project.variables.hosts;
    const folder = dirname(play.path);
    // A folder of playbooks further up may hold an inventory that the source lacks.
    const above = isInventoryNamed ? [] : this.project.discovered.varsParents.filter((root) => isWithin(root, folder));
    return new Map([
      ...above.map((root) => [root, false] as const),
      ...inventoryRoots.map((root) => [root, isInventoryNamed] as const),
      [folder, true],
    ]);
  }

  #filesUnder(root: string): readonly HostFile[] {
    const { workspace } = this.project;
    return remember(this.#under, root, () =>
      FOLDERS.filter((folder) => workspace.files.list(root).has(folder))
        .flatMap((folder) => [...varsFilesByName(workspace.files, join(root, folder))])
        .flatMap(([name, paths]) => paths.map((path) => ({ name, path: workspace.identity(path) })))
        .filter(({ path }) => workspace.permits(path) && !workspace.isExcluded(path)),
    );
  }
}
