import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { noteRead } from '../../base/reads.js';

export type ArchiveKind = (typeof SIGNATURES)[number][0];

const SIGNATURES = [
  ['zip', /^504b(0304|0506|0708|3030504b)/],
  ['gzip', /^1f8b/],
  ['bzip2', /^425a683.(314159|177245)/],
  ['xz', /^fd377a585a00/],
  // pzstd starts with a frame to skip.
  ['zstd', /^(28b52ffd|5.2a4d18)/],
  ['tar', /^.{514}7573746172(00|2020)/],
  // The oldest tar has no mark, but a mode, an owner and a group in octal digits after the name.
  ['tar', /^.{198}00((3[0-7]|20){7}00){3}/],
  // The rest are known only so that they are refused by their name.
  ['7z', /^377abcaf271c/],
  ['RAR', /^526172211a07/],
  ['cpio', /^30373037303[127](3.|[46][1-6]){70}/],
  ['xar', /^7861722100/],
  ['lzip', /^4c5a495001/],
  ['LZ4', /^04224d18/],
  ['LZMA', /^5d0000.{4}(f{16}|.{10}0{6})00/],
  ['compress', /^1f9d/],
] as const;

/** What kind of archive starts with these bytes. */
export function kindOfStart(bytes: Uint8Array): ArchiveKind | undefined {
  const start = Buffer.from(bytes.subarray(0, 512)).toString('hex');
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** What kind of archive a file is, by its content. */
export function archiveKindOf(path: string): ArchiveKind | undefined {
  let descriptor: number | undefined;
  try {
    if (!statSync(path).isFile()) return undefined;
    // Whoever asks goes on to read the file, as an archive or as something else.
    noteRead('content', path);
    descriptor = openSync(path, 'r');
    const bytes = Buffer.alloc(512);
    return kindOfStart(bytes.subarray(0, readSync(descriptor, bytes)));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const ARCHIVE_EXTENSION = /\.(zip|tar|tgz|tbz2?|txz|tzst|tar\.(gz|bz2|xz|zst))$/i;
