import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import * as zlib from 'node:zlib';
import yauzl from 'yauzl';
import type { Budget, Visitor } from './entry.js';

const LONGEST_LINK = 4096;

export async function readZip(path: string, budget: Budget, visit: Visitor): Promise<void> {
  // Names are decoded here, since yauzl would refuse the whole archive for one that leads outside.
  const zip = await yauzl.openPromise(path, { decodeStrings: false, autoClose: false });
  try {
    budget.checkEntries(zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      const { uncompressedSize: size, fileNameRaw: raw } = entry;
      budget.spend(size);
      // Unix tools write UTF-8 without setting the flag for it.
      const flags = entry.generalPurposeBitFlag | (isUtf8(raw) ? 0x800 : 0);
      const name = yauzl.getFileNameLowLevel(flags, raw, entry.extraFields, false);
      if (entry.isEncrypted()) throw new Error('it is encrypted');
      const isLink = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000 && size <= LONGEST_LINK;
      const target = isLink ? (await buffer(await zip.openReadStreamPromise(entry))).toString() : '';
      const plainType = name.endsWith('/') ? 'folder' : 'file';
      const sink = visit({ name, type: isLink ? 'symlink' : plainType, size, target });
      if (!sink) continue;
      // Node has crc32 from 20.15.
      let checksum = 'crc32' in zlib ? 0 : undefined;
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        if (checksum !== undefined) checksum = zlib.crc32(chunk, checksum);
        sink.write(chunk);
      }
      sink.end();
      if (checksum !== undefined && checksum !== entry.crc32) throw new Error(`${name} fails its checksum`);
    }
  } finally {
    zip.close();
  }
}
