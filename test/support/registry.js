import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterFile } from './after-file.js';
import { collection, folderOf, must } from './index.js';
import { tarOf } from './sources.js';

/** A server on loopback that notes each request. */
export async function listen(answer, tls) {
  const requests = [];
  const handle = async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    requests.push({ url: request.url, headers: request.headers, body });
    answer(request, response, body);
  };
  const server = tls ? createTlsServer(tls, handle) : createServer(handle);
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  afterFile(() => server.close().closeAllConnections());
  const { port } = server.address();
  return { server, requests, port, host: `127.0.0.1:${port}` };
}

/** Variables under which a run knows none of this machine's logins, proxies and caches. */
export function privateHome(files = {}) {
  const home = folderOf(files);
  const unset = ['REGISTRY_AUTH_FILE', 'DOCKER_CONFIG', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME'];
  const proxies = Object.keys(process.env).filter((name) => /_proxy$/i.test(name));
  return {
    ...Object.fromEntries([...unset, ...proxies].map((name) => [name, ''])),
    HOME: home,
    XDG_RUNTIME_DIR: home,
  };
}

export const digestOf = (bytes) => `sha256:${createHash('sha256').update(bytes).digest('hex')}`;

/** The layer of an execution environment whose acme.cloud has queries for these modules. */
export const cloudLayer = (...modules) =>
  Object.entries({
    'usr/lib/python3.11/site-packages/ansible/release.py': "__version__ = '2.16.3'",
    ...collection('acme.cloud', {
      modules: ['vm', 'disk'],
      queries: modules.map((module) => `acme.cloud.${module}`),
      at: 'usr/share/ansible/collections',
    }),
  });

/**
 * A registry with one repository, `team/ee`. `intercept` sees each request first, and gives true if it has answered.
 * `push` takes the entries of each layer, and gives the manifest's descriptor.
 */
export async function serveRegistry({ intercept = () => false, tls } = {}) {
  const content = new Map();
  const put = (bytes) => (content.set(digestOf(bytes), bytes), { digest: digestOf(bytes), size: bytes.length });
  const putJson = (value) => put(Buffer.from(JSON.stringify(value)));
  const tag = (name, value) => {
    const descriptor = putJson({ schemaVersion: 2, ...value });
    content.set(name, content.get(descriptor.digest));
    return descriptor;
  };
  const layers = new Set();
  const push = (name, entries, Env = []) => {
    const blobs = entries.map((each) => put(gzipSync(tarOf(each))));
    for (const { digest } of blobs) layers.add(digest);
    return tag(name, { config: putJson({ config: { Env } }), layers: blobs });
  };
  const server = await listen((request, response) => {
    const [, kind, name] = /^\/v2\/team\/ee\/(manifests|blobs)\/(.+)$/.exec(request.url) ?? [];
    const bytes = content.get(name);
    if (intercept({ request, response, kind, bytes, isLayer: layers.has(name) })) return;
    if (!bytes) return response.writeHead(404).end('{}');
    const start = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
    response
      .writeHead(start > 0 ? 206 : 200, {
        'docker-content-digest': digestOf(bytes),
        'content-length': bytes.length - start,
      })
      .end(bytes.subarray(start));
  }, tls);
  const layerRequests = () => server.requests.filter(({ url }) => layers.has(url.split('/').at(-1)));
  const { digest } = push('1', [cloudLayer('vm')]);
  return { ...server, content, push, tag, digest, layerRequests, name: `docker://${server.host}/team/ee` };
}

/** A private CA, and its certificate for 127.0.0.1 and registry.test. */
export function certificates() {
  const cwd = folderOf();
  const make = (name, ...more) =>
    must(
      'openssl',
      [
        'req',
        '-x509',
        '-newkey',
        'ec',
        '-pkeyopt',
        'ec_paramgen_curve:P-256',
        '-nodes',
        '-subj',
        `/CN=${name}`,
        '-keyout',
        `${name}.key`,
        '-out',
        `${name}.pem`,
        ...more,
      ],
      { cwd },
    );
  make('ca');
  make('host', '-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'subjectAltName=IP:127.0.0.1,DNS:registry.test');
  return {
    ca: join(cwd, 'ca.pem'),
    tls: { key: readFileSync(join(cwd, 'host.key')), cert: readFileSync(join(cwd, 'host.pem')) },
  };
}
