// Pulls an image of 2 GB from Debian's docker-registry on loopback, and fails if the scan takes 300 MB of memory.
import { ok } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { createGzip } from 'node:zlib';
import { c as pack, Header } from 'tar';
import { BIN, measure, shown } from './measure.js';

const EXAMPLE = fileURLToPath(new URL('../../examples/platform', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'playgraph-bench-'));
const blobs = join(folder, 'layout/blobs/sha256');

/** Random bytes do not shrink, so the image has its full size on the wire too. */
function* noise(under, files, size) {
  for (let index = 0; index < files; index++) {
    const header = Buffer.alloc(512);
    new Header({ path: `${under}/${index % 2000}/file-${index}.py`, type: 'File', mode: 0o644, size }).encode(header);
    yield header;
    for (let left = size; left > 0; left -= 2 ** 20) yield randomBytes(Math.min(left, 2 ** 20));
  }
  yield Buffer.alloc(1024);
}

async function blob(mediaType, ...stages) {
  const hash = createHash('sha256');
  let size = 0;
  async function* counted(chunks) {
    for await (const chunk of chunks) {
      size += chunk.length;
      hash.update(chunk);
      yield chunk;
    }
  }
  await pipeline(...stages, counted, createWriteStream(join(blobs, 'new')));
  const hex = hash.digest('hex');
  renameSync(join(blobs, 'new'), join(blobs, hex));
  return { mediaType: `application/vnd.oci.image.${mediaType}`, digest: `sha256:${hex}`, size };
}
const layer = (tar) => blob('layer.v1.tar+gzip', tar, createGzip({ level: 1 }));
const json = (kind, value) => blob(`${kind}.v1+json`, [JSON.stringify(value)]);

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const host = `127.0.0.1:${probe.address().port}`;
probe.close();
const config = {
  version: '0.1',
  storage: { filesystem: { rootdirectory: join(folder, 'data') } },
  http: { addr: host },
};
writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
const registry = spawn('docker-registry', ['serve', join(folder, 'config.yml')], { stdio: 'ignore' });
try {
  mkdirSync(blobs, { recursive: true });
  const layers = [
    await layer(noise('usr/local/lib/python3.11/site-packages/sdk', 100_000, 8192)),
    await layer(noise('usr/bin', 4, 250 * 2 ** 20)),
    await layer(noise('usr/share/ansible/collections/ansible_collections/acme/big/files', 20_000, 8192)),
    await layer(pack({ cwd: EXAMPLE, prefix: 'usr/share/ansible' }, ['collections'])),
  ];
  const manifest = await json('manifest', { schemaVersion: 2, config: await json('config', { os: 'linux' }), layers });
  writeFileSync(join(folder, 'layout/oci-layout'), '{"imageLayoutVersion": "1.0.0"}');
  writeFileSync(join(folder, 'layout/index.json'), JSON.stringify({ schemaVersion: 2, manifests: [manifest] }));
  writeFileSync(join(folder, 'auth.json'), '{}');
  process.env.REGISTRY_AUTH_FILE = join(folder, 'auth.json');
  const name = `docker://${host}/ee:1`;
  execFileSync('skopeo', ['--insecure-policy', 'copy', '-q', '--dest-tls-verify=false', `oci:${folder}/layout`, name]);
  rmSync(join(folder, 'layout'), { recursive: true });

  const [site, output] = [join(folder, 'site.yml'), join(folder, 'coverage.json')];
  writeFileSync(site, '- {hosts: all, tasks: [{acme.cloud.server: {}}]}');
  const scan = [
    process.execPath,
    BIN,
    'scan',
    site,
    '--collections-path',
    name,
    '--cache-dir',
    join(folder, 'cache'),
    '-o',
    output,
  ];
  const [first, again] = measure([scan, scan], { runs: 1 });
  const gigabytes = layers.reduce((sum, { size }) => sum + size, 0) / 1e9;
  console.log(
    `${gigabytes.toFixed(2)} GB on Node ${process.version}: ${shown(first)}; from the cache: ${shown(again)}`,
  );
  ok(JSON.parse(readFileSync(output, 'utf8')).summary.covered === 1 && first.megabytes < 300);
} finally {
  registry.kill();
  rmSync(folder, { recursive: true });
}
