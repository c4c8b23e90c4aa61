import { createReadStream, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import type { Budget, Entry, Visitor } from './entry.js';
import type { ArchiveKind } from './kind.js';

const BLOCK = 512;

const TYPES: Readonly<Record<string, Entry['type']>> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'folder',
  SymbolicLink: 'symlink',
  Link: 'hardlink',
};

/** Reads a tar stream to its end, and says whether it closed with the end marker. */
export async function readTar(
  path: string,
  kind: ArchiveKind,
  budget: Budget,
  visit: Visitor,
  mayLackPadding = false,
): Promise<boolean> {
  let failure: Error | undefined;
  let isClosed = false;
  let declared = 0;
  let lastSize = 0;
  const parser = new Parser({ strict: true });
  parser.on('error', (error: Error) => (failure ??= error));
  parser.on('eof', () => (isClosed = true));
  parser.on('entry', (entry: ReadEntry) => {
    budget.spend(entry.size);
    declared += entry.size;
    lastSize = entry.size;
    const sink = visit({
      name: entry.path,
      type: TYPES[entry.type] ?? 'special',
      size: entry.size,
      target: entry.linkpath ?? '',
    });
    if (sink) entry.on('data', (chunk) => sink.write(chunk)).on('end', () => sink.end());
    else entry.resume();
  });

  let read = 0;
  for await (const chunk of await decompressed(path, kind)) {
    // Headers and padding are no entry's size, but a stream of nothing else must end too.
    budget.checkSize(((read += chunk.length) - declared) / 16);
    if (read === chunk.length && chunk[0] === 0x1f && chunk[1] === 0x8b) throw new Error('it is compressed twice');
    if (!isClosed) parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    if (failure) throw failure;
  }
  // umoci ends a layer with the last byte of its last file.
  if (mayLackPadding && !isClosed && read % BLOCK === lastSize % BLOCK) parser.write(Buffer.alloc(-read & (BLOCK - 1)));
  parser.end();
  if (failure && !(isClosed && declared === 0)) throw failure;
  return isClosed;
}

async function decompressed(
  path: string,
  kind: ArchiveKind,
): Promise<AsyncIterable<Uint8Array> | Iterable<Uint8Array>> {
  const file = (): Readable => createReadStream(path);
  switch (kind) {
    case 'gzip':
      return pipeline(file(), createGunzip({ chunkSize: 2 ** 18 }), () => {});
    case 'bzip2':
      return (await import('./bzip2.js')).bunzip(path, statSync(path).size);
    case 'xz': {
      const { XzReadableStream } = (await import('xz-decompress')).default;
      return copies(new XzReadableStream(Readable.toWeb(file()) as ReadableStream<Uint8Array>));
    }
    case 'zstd':
      return unzstd(createReadStream(path, { highWaterMark: 2 ** 12 }));
    default:
      return file();
  }
}

/** The decoder writes each chunk into memory that it uses again. */
async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield chunk.slice();
}

async function* unzstd(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const decoder = new (await import('fzstd')).Decompress((chunk) => ready.push(chunk));
  for await (const chunk of chunks) {
    decoder.push(chunk);
    yield* ready.splice(0);
  }
  decoder.push(new Uint8Array(), true);
  yield* ready;
}
