import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { noteRead } from '../../base/reads.js';

export type ArchiveKind = 'zip' | 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'tar';

const SIGNATURES: readonly [ArchiveKind, RegExp][] = [
  ['zip', /^504b(0304|0506)/],
  ['gzip', /^1f8b/],
  ['bzip2', /^425a683.(314159|177245)/],
  ['xz', /^fd377a585a00/],
  ['zstd', /^28b52ffd/],
  ['tar', /^.{514}7573746172(00|2020)/],
];

/** What kind of archive a file is, by its content. */
export function archiveKindOf(path: string): ArchiveKind | undefined {
  let descriptor: number | undefined;
  try {
    if (!statSync(path).isFile()) return undefined;
    // Whoever asks goes on to read the file, as an archive or as something else.
    noteRead('content', path);
    descriptor = openSync(path, 'r');
    const bytes = Buffer.alloc(512);
    const start = bytes.toString('hex', 0, readSync(descriptor, bytes));
    return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const ARCHIVE_EXTENSION = /\.(zip|tar|tgz|tbz2?|txz|tar\.(gz|bz2|xz|zst))$/i;
