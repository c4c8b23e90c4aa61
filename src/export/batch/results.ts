import { cpSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { renderJson } from '../../report/json.js';
import { PlaygraphError } from '../../source/errors.js';
import { readStored } from '../../source/stored.js';
import { makeFolder, writeWhole } from '../../source/write.js';
import type { Entry, Metadata } from './types.js';

const ALWAYS = ['coverage.json', 'graph.json', 'inventory.json'];
const FILES = [...ALWAYS, 'ftdata.jsonl', 'metadata.json'];

/** A batch's `results`. A source's folder appears there by a rename, and so is whole or absent. */
export class Results {
  constructor(private readonly output: string) {}

  /** What an earlier run left for this very source. */
  find(entry: Entry): Metadata | undefined {
    const folder = this.#folderOf(entry);
    try {
      const metadata = readStored<Metadata>(join(folder, 'metadata.json'), 'source', '');
      const isWhole = metadata.status === 'failed' || ALWAYS.every((name) => existsSync(join(folder, name)));
      return isWhole && metadata.digests.source === entry.identity ? metadata : undefined;
    } catch {
      return undefined;
    }
  }

  /** Replaces a source's folder with one that `fill` fills. Shards may share an output, so each touches only its own. */
  async put(entry: Entry, fill: (folder: string) => Promise<Metadata> | Metadata): Promise<Metadata> {
    const target = this.#folderOf(entry);
    if (existsSync(target) && readdirSync(target).some((name) => !FILES.includes(name) && !name.startsWith('.')))
      throw new PlaygraphError(`${target} holds files that no batch wrote. Move them, or choose another output.`);
    const work = this.#workOf(entry);
    this.clean(entry);
    // A worker of a killed run may still be writing, so no name is used twice.
    const folder = mkdtempSync(join(makeFolder(work), 'run-'));
    try {
      const metadata = await fill(folder);
      if (metadata.status === 'failed')
        for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
      await writeWhole(join(folder, 'metadata.json'), renderJson(metadata));
      chmodSync(folder, statSync(makeFolder(join(this.output, 'results'))).mode);
      if (existsSync(target)) renameSync(target, join(work, 'old'));
      renameSync(folder, target);
      return metadata;
    } finally {
      this.clean(entry);
    }
  }

  copyTo(entry: Entry, folder: string): void {
    cpSync(this.#folderOf(entry), folder, { recursive: true });
  }

  /** Removes what a run left unfinished for a source. */
  clean(entry: Entry): void {
    rmSync(this.#workOf(entry), { recursive: true, force: true, maxRetries: 3 });
  }

  #workOf({ folder }: Entry): string {
    return join(this.output, `.partial-${folder}`);
  }

  #folderOf({ folder }: Entry): string {
    return join(this.output, 'results', folder);
  }
}
