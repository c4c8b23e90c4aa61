import { chmodSync, cpSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, writeWhole } from '../../base/atomic-write.js';
import { PlaygraphError } from '../../base/errors.js';
import { withLock } from '../../base/lock.js';
import { storedKindOf, textAt } from '../../base/output-guard.js';
import { readStored } from '../../base/read-stored-json.js';
import { readSourceMetadata, type SourceMetadata } from '../../coverage/fleet.js';
import { renderJson } from '../../report/json.js';
import type { ListedSource } from '../../source/source-list.js';
import { INPUTS_FILE, type Inputs } from './inputs.js';

const ALWAYS = ['coverage.json', 'graph.json', 'inventory.json'];
const FILES = [...ALWAYS, 'ftdata.jsonl', INPUTS_FILE, 'metadata.json'];

/** A batch's `results`. A source's folder appears there by a rename, and so is whole or absent. */
export class Results {
  constructor(private readonly output: string) {}

  /** What an earlier run left for this very source. */
  find(entry: ListedSource): SourceMetadata | undefined {
    const folder = this.#folderOf(entry);
    try {
      const metadata = readSourceMetadata(join(folder, 'metadata.json'));
      const isWhole = metadata.status === 'failed' || ALWAYS.every((name) => existsSync(join(folder, name)));
      return isWhole && metadata.digests.source === entry.identity ? metadata : undefined;
    } catch {
      return undefined;
    }
  }

  /** What that run's scan read, if it says. */
  inputsOf(entry: ListedSource): Inputs | undefined {
    try {
      return readStored<Inputs>(join(this.#folderOf(entry), INPUTS_FILE), 'inputs', '');
    } catch {
      return undefined;
    }
  }

  /** Runs work on a source's folder while no other run does. One that was killed holds it for a few seconds more. */
  locked<T>(entry: ListedSource, work: () => Promise<T>): Promise<T> {
    // The worst that follows from a lost lock is a source scanned twice, since each result appears by a rename.
    return withLock(join(this.output, `.lock-${entry.folder}`), work);
  }

  /** Replaces a source's folder with one that `fill` fills. Shards may share an output, so each touches only its own. */
  async put(
    entry: ListedSource,
    fill: (folder: string) => Promise<SourceMetadata> | SourceMetadata,
  ): Promise<SourceMetadata> {
    const target = this.#folderOf(entry);
    if (existsSync(target) && !isResult(target))
      throw new PlaygraphError(
        `${target} contains files that playgraph batch did not write. Move them, or choose another output.`,
      );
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
      if (existsSync(target)) {
        // Hidden files are a file manager's or the user's, and stay.
        for (const name of readdirSync(target).filter(isHidden))
          cpSync(join(target, name), join(folder, name), { recursive: true, verbatimSymlinks: true });
        renameSync(target, join(work, 'old'));
      }
      renameSync(folder, target);
      return metadata;
    } finally {
      this.clean(entry);
    }
  }

  copyTo(entry: ListedSource, folder: string): void {
    cpSync(this.#folderOf(entry), folder, { recursive: true });
  }

  /** Removes what a run left unfinished for a source. */
  clean(entry: ListedSource): void {
    rmSync(this.#workOf(entry), { recursive: true, force: true, maxRetries: 3 });
  }

  #workOf({ folder }: ListedSource): string {
    return join(this.output, `.partial-${folder}`);
  }

  #folderOf({ folder }: ListedSource): string {
    return join(this.output, 'results', folder);
  }
}

function isHidden(name: string): boolean {
  return name.startsWith('.');
}

/** A user's files may have the same names, as a `coverage.json` of `scan` has, but only a batch writes these two. */
function isResult(folder: string): boolean {
  if (!statSync(folder).isDirectory()) return false;
  const names = readdirSync(folder).filter((name) => !isHidden(name));
  const holds = (name: string, kind: string): boolean => storedKindOf(textAt(join(folder, name))) === kind;
  const isMarked = names.length === 0 || holds('metadata.json', 'source') || holds('inventory.json', 'inventory');
  return isMarked && names.every((name) => FILES.includes(name));
}
