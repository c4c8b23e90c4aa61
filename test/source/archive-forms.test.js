import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, play, scanFolder } from '../support/index.js';
import { fileOf, zipOf } from '../support/sources.js';

const form = (name) => fixture(`archives/forms/${name}`);
const COMPRESSIONS = ['gzip', 'bzip2', 'xz', 'zstd'];
const READ = [
  ...COMPRESSIONS.flatMap((tool) => [`padded.${tool}`, `two-streams.${tool}`]),
  ...['v7', 'pax.tgz', 'parallel.zstd', 'long.zstd'],
  ...['padded.zip', 'zip64.zip', 'bzip2.zip', 'xz.zip', 'self-extracting.zip'],
];

test.each(READ)('%s is read', async (name) => {
  const { coverage } = await scanFolder(form(name));
  expect([coverage.tasks.map(({ file }) => file), coverage.diagnostics]).toEqual([
    ['roles/web/tasks/main.yml', 'site.yml'],
    [],
  ]);
});

test.each(READ)('%s is damaged when it is cut short', async (name) => {
  const bytes = readFileSync(form(name));
  const length = bytes.findLastIndex((byte) => byte !== 0);
  for (const share of [0.3, 0.6, 0.8])
    await expect(scanFolder(fileOf(name, bytes.subarray(0, length * share)))).rejects.toThrow('truncated, damaged');
});

test.each(['pax.tgz', 'two-streams.bzip2', 'two-streams.xz', 'two-streams.zstd'])(
  '%s is damaged with a wrong byte',
  async (name) => {
    for (const at of [60, 100, 200, 300]) {
      const bytes = readFileSync(form(name));
      bytes[at] ^= 0x55;
      await expect(scanFolder(fileOf(name, bytes))).rejects.toThrow('truncated, damaged');
    }
  },
);

test.each([
  ['sha256.xz', 'SHA-256 check'],
  ['x86.xz', 'xz filter'],
  ['dictionary.xz', 'xz dictionary'],
  ['window.zstd', 'zstd window'],
  ['far.zstd', 'zstd window'],
  ['dictionary.zstd', 'zstd dictionary'],
  ['Deflate64.zip', 'method Deflate64'],
  ['LZMA.zip', 'method LZMA'],
  ['PPMd.zip', 'method PPMd'],
  ['aes.zip', 'encrypted'],
  ['encrypted.zip', 'encrypted'],
  ['split.zip', 'split zip'],
  ['signed.tgz', 'other data after'],
  ['twice.tgz', 'gzip inside its gzip'],
  ['site.yml.gz', 'without a tar'],
  ['project.7z', '7z format'],
  ['project.cpio', 'cpio format'],
  ['project.tar.lz', 'lzip format'],
  ['project.tar.lz4', 'LZ4 format'],
  ['project.tar.lzma', 'LZMA format'],
  ['project.tar.Z', 'compress format'],
  ['sparse.tgz', 'sparse file'],
  ['sparse-pax.tgz', 'sparse file'],
])('%s is refused for its form', async (name, words) => {
  await expect(scanFolder(form(name))).rejects.toThrow(
    new RegExp(`${words}.*, which playgraph does not read. Unpack it, and give the folder.$`),
  );
});

test('a zip that is cut short is not taken for one that lies in it', async () => {
  const outer = zipOf([['site.yml', play('ping:')]]);
  const bytes = Buffer.concat([outer.subarray(0, 60), zipOf([['other.yml', play('ping:')]])]);
  await expect(scanFolder(fileOf('a.zip', bytes))).rejects.toThrow('truncated, damaged');
});

test('a zip entry can not unpack to more than it declares', async () => {
  const bytes = readFileSync(form('bzip2.zip'));
  bytes.writeUInt32LE(10, bytes.lastIndexOf('p/site.yml') - 46 + 24);
  await expect(scanFolder(fileOf('a.zip', bytes))).rejects.toThrow('another size than it declares');
});
