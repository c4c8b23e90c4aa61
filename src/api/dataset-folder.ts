import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder } from '../base/atomic-write.js';
import { PlaygraphError } from '../base/errors.js';
import { isScratch } from '../base/scratch-folders.js';

/** The first can't be renamed over another run's, so of two runs that end at once only one gets past it. */
const PARTS = ['metadata', 'repository', 'ftdata.jsonl', 'report.txt'];

/** Lies in the output while the parts are moved in, so that the next run knows them for those of a killed one. */
const UNFINISHED = '.playgraph-unfinished';

/** A dataset's output. The dataset is made in a scratch folder there, and moved into place when it is whole. */
export class DatasetFolder {
  readonly path: string;

  constructor(private readonly shown: string) {
    this.path = makeFolder(shown);
    const leftOver = existsSync(join(this.path, UNFINISHED)) ? [...PARTS, UNFINISHED] : [];
    this.requireEmpty(leftOver);
    for (const name of leftOver) rmSync(join(this.path, name), { recursive: true, force: true });
  }

  requireEmpty(apartFrom: readonly string[] = []): void {
    if (readdirSync(this.path).some((name) => !isScratch(name) && !apartFrom.includes(name)))
      throw new PlaygraphError(`${this.shown} is not empty. Give a new or empty folder.`);
  }

  takeFrom(made: string): void {
    this.requireEmpty();
    writeFileSync(join(this.path, UNFINISHED), '', { flag: 'wx' });
    for (const part of PARTS.filter((name) => existsSync(join(made, name))))
      renameSync(join(made, part), join(this.path, part));
    // Any other run is now bound to be refused, so its scratch folder is of no use even if it still lives.
    for (const name of readdirSync(this.path).filter(isScratch))
      rmSync(join(this.path, name), { recursive: true, force: true, maxRetries: 3 });
    rmSync(join(this.path, UNFINISHED));
  }
}
