import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { call, controllerWith, scanController, serve } from '../support/controller-calls.js';
import { folderOf, play, readJson, ROOT, scanFolder } from '../support/index.js';
import { certificates, cloudLayer, listen, privateHome, serveRegistry } from '../support/registry.js';
import { commitAll } from '../support/sources.js';

afterEach(() => vi.unstubAllEnvs());

const SITE = { 'site.yml': play('acme.cloud.vm:', 'acme.cloud.disk:') };
const BASIC = `Basic ${btoa('me:canary')}`;
const [ONE, BOTH] = [
  ['covered', 'uncovered'],
  ['covered', 'covered'],
];

const loggedIn = ({ host }, entry = { auth: btoa('me:canary') }) =>
  privateHome({ '.docker/config.json': JSON.stringify({ auths: { [host]: entry } }) });
const cacheOf = ({ HOME }) => join(HOME, '.cache/playgraph/images');
const cached = (env) => (existsSync(cacheOf(env)) ? readdirSync(cacheOf(env)) : []);

async function scanned(env, args, source = folderOf(SITE)) {
  const result = await call(['scan', source, '-f', 'json', ...args], env);
  const coverage = result.status === 0 ? JSON.parse(result.stdout) : undefined;
  return { ...result, coverage, statuses: coverage?.tasks.map(({ status }) => status) };
}
const statusesIn = async (name, env, ...args) => {
  const { statuses, stderr } = await scanned(env, ['--collections-path', name, ...args]);
  return stderr || statuses;
};

const challenging = (accepted, challenge) => ({
  intercept: ({ request, response }) =>
    !accepted(request.headers.authorization) && response.writeHead(401, { 'www-authenticate': challenge }).end(),
});
const withBasic = challenging((header) => header === BASIC, 'Basic realm="Bearer realm=x"');

test('layers are pulled once for a digest, a moved tag is followed, and --refresh pulls again', async () => {
  const [registry, env] = [await serveRegistry(), privateHome()];
  const [tag, digest] = [`${registry.name}:1`, `${registry.name}@${registry.digest}`];
  expect(await Promise.all([statusesIn(tag, env), statusesIn(tag, env)])).toEqual([ONE, ONE]);
  expect(registry.layerRequests()).toHaveLength(1);
  const asked = registry.requests.length;
  expect([await statusesIn(digest, env), registry.requests.length]).toEqual([ONE, asked]);

  rmSync(join(cacheOf(env), cached(env)[0], '1/root/usr/share'), { recursive: true });
  expect([await statusesIn(digest, env, '--refresh'), await statusesIn(tag, env)]).toEqual([ONE, ONE]);
  expect(registry.layerRequests()).toHaveLength(2);
  registry.push('1', [cloudLayer('vm', 'disk')]);
  expect(await statusesIn(tag, env)).toEqual(BOTH);
});

test("an image's roles are not the project's when the cache lies in the scanned folder", async () => {
  const [registry, project] = [await serveRegistry(), folderOf(SITE)];
  registry.push('1', [[...cloudLayer('vm'), ['etc/ansible/roles/web/tasks/main.yml', '- ping:']]]);
  const args = ['--collections-path', `${registry.name}:1`, '--cache-dir', join(project, 'kept')];
  expect((await scanned(privateHome(), args, project)).statuses).toEqual(ONE);
});

test('a copy that was cut to a lower limit does not serve a higher one', async () => {
  const [{ name }, env] = [await serveRegistry(), privateHome()];
  expect(await statusesIn(`${name}:1`, env, '--max-file-size', '100')).not.toEqual(ONE);
  expect(await statusesIn(`${name}:1`, env)).toEqual(ONE);
});

test('the cover command keeps the name and the cache, and progress is told', async () => {
  const [{ name, digest }, cacheDir, said] = [await serveRegistry(), folderOf(), []];
  for (const [key, value] of Object.entries(privateHome())) vi.stubEnv(key, value);
  const flags = ['--collections-path', `${name}@${digest}`, '--collections-path', `${name}:1`, '--cache-dir', cacheDir];
  const { stdout } = await call(['scan', ...flags, '--isolated'], {}, join(ROOT, 'examples/platform'));
  expect(stdout).toContain(`playgraph cover ${flags.join(' ')} --isolated`);
  await scanFolder(folderOf(SITE), { collectionsPaths: [`${name}:1`], onProgress: (line) => said.push(line) });
  expect(said).toEqual(
    expect.arrayContaining([`Pulling 0 of 1 MB of ${name}:1`, `Unpacking layer 1 of 1 of ${name}:1`]),
  );
});

test("an index gives its Linux image, and amd64's before others", async () => {
  const [registry, env] = [await serveRegistry(), privateHome()];
  const of = (os, architecture, ...modules) => ({
    ...registry.push('x', [cloudLayer(...modules)]),
    platform: { os, architecture },
  });
  const others = [of('unknown', 'unknown'), of('windows', 'amd64')];
  registry.tag('none', { manifests: others });
  registry.tag('arm', { manifests: [...others, of('linux', 'arm64', 'vm')] });
  registry.tag('all', { manifests: [...others, of('linux', 'arm64', 'vm'), of('linux', 'amd64', 'vm', 'disk')] });
  expect(await Promise.all(['none', 'arm', 'all'].map((tag) => statusesIn(`${registry.name}:${tag}`, env)))).toEqual([
    expect.stringContaining('It has no image for Linux'),
    ONE,
    BOTH,
  ]);
});

test.concurrent.for([
  ['no login', undefined, { headers: expect.not.objectContaining({ authorization: BASIC }) }],
  ['a password', { auth: btoa('me:canary') }, { headers: expect.objectContaining({ authorization: BASIC }) }],
  ['an identity token', { identitytoken: 'canary' }, { body: expect.stringContaining('refresh_token=canary') }],
])(
  'the token service gets %s, a token that ran out is renewed, and a blob store gets nothing',
  async ([, entry, asked], { expect }) => {
    let [valid, blob] = [1];
    const tokens = await listen((_, response) => response.end(JSON.stringify({ access_token: `token-${valid}` })));
    const store = await listen((_, response) => response.end(blob));
    const challenge = `Negotiate, Bearer service="a, b",realm="http://${tokens.host}/token?x=1"`;
    const { intercept } = challenging((header) => header === `Bearer token-${valid}`, challenge);
    const registry = await serveRegistry({
      intercept(each) {
        if (each.isLayer) [valid, blob] = [2, each.bytes];
        return (
          intercept(each) ||
          (each.isLayer && each.response.writeHead(307, { location: `http://${store.host}/b` }).end())
        );
      },
    });
    expect(await statusesIn(`${registry.name}:1`, entry ? loggedIn(registry, entry) : privateHome())).toEqual(ONE);
    expect(tokens.requests).toMatchObject([asked, asked]);
    expect(tokens.requests[0].url + tokens.requests[0].body).toContain(
      'service=a%2C+b&scope=repository%3Ateam%2Fee%3Apull',
    );
    expect(store.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  },
);

test('a blob store that asks for a login gets none', async () => {
  const store = await listen((_, response) =>
    response.writeHead(401, { 'www-authenticate': `Bearer realm="http://${store.host}/t"` }).end(),
  );
  const registry = await serveRegistry({
    intercept: (each) =>
      withBasic.intercept(each) ||
      (each.isLayer && each.response.writeHead(307, { location: `http://${store.host}/b?sig=canary` }).end()),
  });
  expect(await statusesIn(`${registry.name}:1`, loggedIn(registry))).toMatch(
    /^(?!.*canary).*answered 401 for the layer/,
  );
  expect(store.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test.concurrent.for([true, false])(
  'a cut layer is completed, where the server takes ranges: %s',
  async (hasRanges, { expect }) => {
    let cuts = 0;
    const registry = await serveRegistry({
      intercept({ request, response, bytes, isLayer }) {
        if (!hasRanges) delete request.headers.range;
        const start = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
        if (!isLayer || cuts++ >= 7) return false;
        response.writeHead(start > 0 ? 206 : 200, { 'content-length': bytes.length - start });
        return (
          response.write(bytes.subarray(start, start + 1000), () => setTimeout(() => request.socket.end(), 100)) || true
        );
      },
    });
    registry.push('1', [[...cloudLayer('vm'), ['noise', randomBytes(20_000)]]]);
    expect(await statusesIn(`${registry.name}:1`, privateHome())).toEqual(ONE);
    expect(registry.layerRequests()).toHaveLength(8);
  },
);

const flipped = (bytes) => Buffer.from(bytes).fill(32, 0, 1);
const atLayer = (answer) => ({ intercept: (each) => each.isLayer && (answer(each), true) });
const always = (answer) => ({ intercept: (each) => (answer(each), true) });
/** The test's own server, under an address that playgraph does not take for loopback. */
const disguised = ({ socket }) => `[::ffff:7f00:1]:${socket.localPort}`;

test.concurrent.for([
  ['a missing tag', {}, /has no image team\/ee:2 \(404\)/, '2'],
  ['a refused login', challenging(() => false, 'Basic'), /refused the login from .*config.json.*podman login/],
  ['an echo', always(({ request, response }) => response.writeHead(400).end(`canary ${request.url}`)), /answered 400/],
  ['a rate limit', always(({ response }) => response.writeHead(429).end()), /has a rate limit.*Try again later/],
  [
    'a long wait',
    atLayer(({ response }) => response.writeHead(429, { 'retry-after': '3600' }).end()),
    /rate limit.* in 3600 s/,
  ],
  ['a cut connection', atLayer(({ request }) => request.socket.destroy()), /the connection was cut each time/],
  ['silence', atLayer(({ response }) => response.flushHeaders()), /did not answer in time.*PLAYGRAPH_REGISTRY_TIMEOUT/],
  [
    'a wrong layer',
    atLayer(({ response, bytes }) => response.end(flipped(bytes))),
    /layer that was downloaded does not match/,
  ],
  [
    'a long layer',
    atLayer(({ response, bytes }) => response.end(Buffer.concat([bytes, bytes]))),
    /layer that was downloaded does not match/,
  ],
  [
    'a wrong config',
    { intercept: ({ kind, response }) => kind === 'blobs' && response.end('{}') },
    /config that was downloaded does not match/,
  ],
  [
    'a wrong manifest',
    always(({ response, bytes }) => response.setHeader('docker-content-digest', `sha256:${'0'.repeat(64)}`).end(bytes)),
    /manifest that was downloaded does not match/,
  ],
  ['a web page', always(({ response }) => response.end('<h1>Log in</h1>')), /did not answer like a container registry/],
  [
    'a path for a digest',
    always(({ response }) => response.end('{"layers": [{"digest": "sha256:../a", "size": 1}]}')),
    /manifest is damaged/,
  ],
  [
    'a loop',
    always(({ request, response }) => response.writeHead(302, { location: request.url }).end()),
    /redirects without end/,
  ],
  [
    'a redirect to plain HTTP',
    always(({ request, response }) => response.writeHead(302, { location: `http://${disguised(request)}/` }).end()),
    /refused, since it is not HTTPS/,
  ],
  [
    'a token service in plain HTTP',
    always(({ request, response }) =>
      response.writeHead(401, { 'www-authenticate': `Bearer realm="http://${disguised(request)}/"` }).end(),
    ),
    /refused, since it is not HTTPS/,
  ],
])(
  '%s is one line and exit 2, and leaves nothing in the cache',
  async ([, options, message, tag = '1'], { expect }) => {
    const registry = await serveRegistry(options);
    const env = { ...loggedIn(registry), PLAYGRAPH_REGISTRY_TIMEOUT: '2' };
    const { status, stdout, stderr } = await scanned(env, ['--collections-path', `${registry.name}:${tag}`]);
    expect([status, stdout, stderr.split('\n').length, stderr]).toEqual([2, '', 2, expect.stringMatching(message)]);
    expect([stderr.includes('canary'), cached(env)]).toEqual([false, []]);
  },
);

test('a damaged file of logins is named but not quoted, and keeps no public image away', async () => {
  const env = privateHome({ '.docker/config.json': '{"auths": canary' });
  const [closed, open] = [await serveRegistry(withBasic), await serveRegistry()];
  expect(await statusesIn(`${closed.name}:1`, env)).toMatch(
    /^(?!.*canary).*wants a login.*config.json is not valid JSON/,
  );
  expect(await statusesIn(`${open.name}:1`, env)).toEqual(ONE);
});

test('a private CA is taken from a variable or from certs.d, and nothing goes to a server without one', async () => {
  const { ca, tls } = certificates();
  const registry = await serveRegistry({ tls });
  const name = `${registry.name}:1`;
  expect([await statusesIn(name, privateHome()), registry.requests]).toEqual([
    expect.stringContaining('is not trusted'),
    [],
  ]);
  expect(await statusesIn(name, { ...privateHome(), SSL_CERT_FILE: ca })).toEqual(ONE);
  const files = { [`.config/containers/certs.d/${registry.host}/ca.crt`]: readFileSync(ca, 'utf8') };
  expect(await statusesIn(name, privateHome(files))).toEqual(ONE);
});

test('a registry elsewhere is reached through the proxy, and only in TLS', async () => {
  const { ca, tls } = certificates();
  const through = async (registry) => {
    const proxy = await listen((_, response) => response.writeHead(500).end());
    proxy.server.on('connect', (_, socket) => {
      const target = connect(registry.port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
      target
        .on('error', () => {})
        .pipe(socket.on('error', () => {}))
        .pipe(target);
    });
    const env = { ...loggedIn({ host: 'registry.test' }), ALL_PROXY: proxy.host, SSL_CERT_FILE: ca };
    return [await statusesIn('docker://registry.test/team/ee:1', env), proxy.requests];
  };
  expect(await through(await serveRegistry({ ...withBasic, tls }))).toEqual([ONE, []]);
  expect(await through(await serveRegistry(withBasic))).toEqual([expect.stringContaining('only for loopback'), []]);
});

test('a registry on loopback is not reached through a proxy', async () => {
  const [{ name }, proxy] = [await serveRegistry(), await listen((_, response) => response.end())];
  const env = { ...privateHome(), ALL_PROXY: proxy.host };
  expect([await statusesIn(`${name}:1`, env), proxy.requests]).toEqual([ONE, []]);
});

test("a folder's own config gets an image without the login, and a fetched one gets none", async () => {
  const [closed, open] = [await serveRegistry(withBasic), await serveRegistry()];
  const projectOn = ({ name }) => folderOf({ ...SITE, '.playgraph.yml': `collections-path: [${name}:1]` });
  const [env, project, other] = [loggedIn(closed), projectOn(closed), projectOn(open)];
  expect((await scanned(env, [], project)).stderr).toMatch(/wants a login.*give it with --config/);
  expect(closed.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  expect((await scanned(env, ['--config', join(project, '.playgraph.yml')], project)).statuses).toEqual(ONE);

  commitAll(other);
  const { coverage } = await scanned(env, ['--isolated'], `file://${other}`);
  expect([coverage.diagnostics.map(({ code }) => code), open.requests]).toEqual([
    expect.arrayContaining(['outside-source']),
    [],
  ]);
  expect(await scanned(env, ['--cache-dir', folderOf()], other)).toMatchObject({ statuses: ONE, stderr: '' });
});

test('index reads an image by its name', async () => {
  const [{ name }, env, path] = [await serveRegistry(), privateHome(), join(folderOf(), 'index.json')];
  await call(['index', '--collections-path', `${name}:1`, '-o', path], env, folderOf());
  expect((await scanned(env, ['--index', path])).statuses).toEqual(ONE);
});

test('a batch asks for its image once, and scans again only when the tag has moved', async () => {
  const [registry, env, output] = [await serveRegistry(), privateHome(), folderOf()];
  const cwd = folderOf({ 'a/site.yml': SITE['site.yml'], 'b/site.yml': SITE['site.yml'], 'list.txt': './a\n./b\n' });
  const covered = async (...more) => {
    const { stderr } = await call(
      ['batch', 'list.txt', output, '--collections-path', `${registry.name}:1`, ...more],
      env,
      cwd,
    );
    return stderr || ['a', 'b'].map((name) => readJson(join(output, 'results', name, 'coverage.json')).summary.covered);
  };
  expect([await covered('--refresh'), registry.requests.length]).toEqual([[1, 1], 3]);
  const writtenAt = () => statSync(join(output, 'results/a/coverage.json')).mtimeMs;
  const [, before] = [await covered(), writtenAt()];
  expect([await covered(), writtenAt(), registry.requests.length]).toEqual([[1, 1], before, 5]);
  registry.push('1', [cloudLayer('vm', 'disk')]);
  expect(await covered()).toEqual([2, 2]);
});

test('controller --pull fetches each image once, and one that is missing fails only its templates', async () => {
  const registry = await serveRegistry(withBasic);
  const image = `${registry.host}/team/ee`;
  const templates = [{ name: 'A', playbook: 'both.yml' }, { name: 'B' }, { name: 'C', execution_environment: 2 }];
  const execution_environments = [1, 2].map((id) => ({ id, name: `EE ${id}`, image: `${image}:${id}` }));
  const controller = await serve(controllerWith(templates, { execution_environments }));
  const env = { ...loggedIn(registry), ...controller.env };
  const verdicts = ({ rows }) => ['A', 'B', 'C'].map((name) => rows[name].verdict);

  const first = await scanController(env, ['--pull']);
  expect([first.status, verdicts(first), registry.layerRequests().length]).toEqual([
    1,
    ['partly', 'covered', 'unknown'],
    1,
  ]);
  expect(first.stderr).toMatch(/^failed: .*has no image team\/ee:2.*\n$/);
  expect(JSON.stringify(first.summary.projects)).toContain(`--collections-path ${registry.name}:1`);

  registry.push('1', [cloudLayer('vm', 'disk')]);
  const second = await scanController(
    env,
    ['--pull', '--image', `EE 2=${registry.name}@${registry.digest}`],
    first.output,
  );
  expect([second.status, verdicts(second)]).toEqual([0, ['covered', 'covered', 'covered']]);
  expect((await scanController(env, ['--image', `EE 2=${registry.name}:2`])).status).toBe(2);
});
