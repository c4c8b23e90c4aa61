import { fstatSync, writeFileSync } from 'node:fs';
import { cannotWrite } from '../source/write.js';

/** Writes to standard output. Where that is a file, Node's own stream would not notice that the disk filled up. */
export function print(text: string): void {
  try {
    if (fstatSync(1).isFile()) writeFileSync(1, text);
    else process.stdout.write(text);
  } catch (error) {
    throw cannotWrite('the output', error);
  }
}
