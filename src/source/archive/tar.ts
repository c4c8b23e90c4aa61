import { createReadStream, statSync } from 'node:fs';
import { Parser, type ReadEntry } from 'tar';
import { COMPRESSIONS, decompress } from './decompress.js';
import { TrailingBytes, UnreadForm, type Budget, type Entry, type Visitor } from './entry.js';
import { kindOfStart, type ArchiveKind } from './kind.js';

const BLOCK = 512;

const TYPES: Readonly<Record<string, Entry['type']>> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'folder',
  SymbolicLink: 'symlink',
  Link: 'hardlink',
};

/** A sparse file is stored without its holes. It is mostly a disk image or a log, which can be left out. */
const MAY_BE_CONTENT = /\.(ya?ml|json|py|cfg|ini)$/;
const SPARSE = 'holds a sparse file';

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
  let [hasEntries, isAfterSparse] = [false, false];
  let declared = 0;
  let lastSize = 0;
  const parser = new Parser({ strict: true });
  // The parser does not know the further headers that GNU tar writes for a file with many holes.
  parser.on('error', (error: Error) => (failure ??= isAfterSparse ? new UnreadForm(SPARSE) : error));
  const checkForm = ({ type, path: name }: ReadEntry): void => {
    hasEntries = true;
    isAfterSparse = type === 'SparseFile';
    if (type === 'ContinuationFile') failure ??= new UnreadForm('is one volume of a split tar');
    if ((isAfterSparse || name.includes('GNUSparseFile.')) && MAY_BE_CONTENT.test(name))
      failure ??= new UnreadForm(SPARSE);
  };
  parser.on('ignoredEntry', checkForm);
  parser.on('eof', () => (isClosed = true));
  parser.on('entry', (entry: ReadEntry) => {
    checkForm(entry);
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
  try {
    for await (const chunk of contentOf(path, kind)) {
      const inner = read === 0 ? kindOfStart(chunk) : undefined;
      if (inner && inner !== 'tar') throw new UnreadForm(`has ${inner} inside its ${kind}`);
      // Headers and padding are no entry's size, but a stream of nothing else must end too.
      budget.checkSize(((read += chunk.length) - declared) / 16);
      if (!isClosed && !failure) parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
      // If the first header is wrong, only the rest of a compressed stream tells whether that is damaged.
      if (failure && (hasEntries || kind === 'tar')) throw failure;
    }
  } catch (error) {
    if (!(error instanceof TrailingBytes && isClosed)) throw error;
  }
  // umoci ends a layer with the last byte of its last file.
  if (mayLackPadding && !isClosed && read % BLOCK === lastSize % BLOCK) parser.write(Buffer.alloc(-read & (BLOCK - 1)));
  parser.end();
  if (failure && !hasEntries && !isClosed && kind !== 'tar') throw new UnreadForm(`is ${kind} without a tar inside`);
  if (failure && !(isClosed && declared === 0)) throw failure;
  return isClosed;
}

function contentOf(path: string, kind: ArchiveKind): AsyncIterable<Uint8Array> {
  if (kind === 'tar') return createReadStream(path);
  const compression = COMPRESSIONS.find((each) => each === kind);
  if (!compression) throw new UnreadForm(`is in the ${kind} format`);
  return decompress(compression, { path, start: 0, end: statSync(path).size });
}
