import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import * as zlib from 'node:zlib';
import yauzl from 'yauzl';
import { causeOf } from '../../base/errors.js';
import { decompress, type Compression } from './decompress.js';
import { UnreadForm, type Budget, type Range, type Visitor } from './entry.js';
import { ZipBytes } from './zip-file.js';

const LONGEST_LINK = 4096;

/** By their numbers in the zip format. yauzl itself reads stored and deflated entries. */
const OWN_METHODS = [0, 8];
const OTHER_METHODS: Readonly<Record<number, Compression>> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const UNREAD_METHODS: Readonly<Record<number, string>> = {
  1: 'Shrink',
  6: 'Implode',
  9: 'Deflate64',
  14: 'LZMA',
  98: 'PPMd',
};

export async function readZip(path: string, budget: Budget, visit: Visitor): Promise<void> {
  using bytes = new ZipBytes(path);
  const { range } = bytes;
  // Names are decoded here, since yauzl would refuse the whole archive for one that leads outside.
  const zip = await yauzl.fromRandomAccessReaderPromise(bytes, range.end - range.start, {
    decodeStrings: false,
    autoClose: false,
  });
  try {
    budget.checkEntries(zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      const { uncompressedSize: size, fileNameRaw: raw } = entry;
      budget.spend(size);
      // Unix tools write UTF-8 without setting the flag for it.
      const flags = entry.generalPurposeBitFlag | (isUtf8(raw) ? 0x800 : 0);
      const name = yauzl.getFileNameLowLevel(flags, raw, entry.extraFields, false);
      if (entry.isEncrypted()) throw new UnreadForm('is an encrypted zip');
      const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000 && size <= LONGEST_LINK;
      const target = isLink ? (await buffer(contentOf(zip, entry, range))).toString() : '';
      const plainType = name.endsWith('/') ? 'folder' : 'file';
      const sink = visit({ name, type: isLink ? 'symlink' : plainType, size, target });
      if (!sink) continue;
      // Node has crc32 from 20.15.
      let checksum = 'crc32' in zlib ? 0 : undefined;
      for await (const chunk of contentOf(zip, entry, range)) {
        if (checksum !== undefined) checksum = zlib.crc32(chunk, checksum);
        sink.write(chunk);
      }
      sink.end();
      if (checksum !== undefined && checksum !== entry.crc32) throw new Error(`${name} fails its checksum`);
    }
  } catch (error) {
    throw causeOf(error).startsWith('strong encryption') ? new UnreadForm('is an encrypted zip') : error;
  } finally {
    zip.close();
  }
}

async function* contentOf(zip: yauzl.ZipFile, entry: yauzl.Entry, whole: Range): AsyncGenerator<Uint8Array, void> {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
  if (OWN_METHODS.includes(method))
    return yield* (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer, void>;
  if (uncompressedSize === 0) return;
  const compression = OTHER_METHODS[method];
  if (!compression) throw new UnreadForm(`uses the zip method ${UNREAD_METHODS[method] ?? method}`);
  const start = whole.start + (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart;
  let size = 0;
  for await (const chunk of decompress(compression, { path: whole.path, start, end: start + compressedSize })) {
    // The limits were checked against the size that the entry declares.
    if ((size += chunk.length) > uncompressedSize) break;
    yield chunk;
  }
  if (size !== uncompressedSize) throw new Error('an entry has another size than it declares');
}
