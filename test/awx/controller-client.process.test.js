import { createServer } from 'node:http';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { withController } from '../../src/awx/controller/client.js';
import { connectionOf } from '../../src/awx/controller/connection.js';
import { listOfAll, pagesOf } from '../../src/awx/controller/pages.js';
import { call, controllerWith, serve } from '../support/controller-calls.js';
import { faults, LOGIN } from '../support/controller.js';
import { folderOf } from '../support/index.js';
import { certificates, listen, privateHome } from '../support/registry.js';

afterEach(() => vi.unstubAllEnvs());

const many = (length) => ({ job_templates: Array.from({ length }, (_, index) => ({ id: index + 1 })) });

function idsFrom(env, warn = () => {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return withController(undefined, warn, (client) => listOfAll(pagesOf(client, 'job_templates/'), ({ id }) => id));
}

test.each([
  [{ CONTROLLER_HOST: 'a.example', TOWER_HOST: 'b.example' }, 'https://a.example/'],
  [{ CONTROLLER_HOST: '', AAP_HOSTNAME: 'a.example:8443/awx/' }, 'https://a.example:8443/awx/'],
  [{ TOWER_HOST: 'https://a.example/api/controller/v2/' }, 'https://a.example/'],
  [{ TOWER_HOST: 'https://a.example/#/home' }, 'https://a.example/'],
])('%j names %s', (env, base) => {
  expect(connectionOf(undefined, { ...env, AAP_TOKEN: 't' }, () => {}).base.href).toBe(base);
});

test.each([
  [undefined, { AAP_TOKEN: 't' }, /No controller is named/],
  ['a.example', { CONTROLLER_USERNAME: 'me' }, /There is no login/],
  ['https://me:canary@a.example', { AAP_TOKEN: 't' }, /^The controller's address contains a username or password/],
  ['ftp://a.example', { AAP_TOKEN: 't' }, /not a controller's address/],
  ['a.example', { AAP_TOKEN: 'a\nb' }, /AAP_TOKEN holds a character/],
  ['a.example', { AAP_TOKEN: 't', CONTROLLER_REQUEST_TIMEOUT: 'soon' }, /is not a valid time/],
])('%s with %j is refused', (host, env, message) => {
  expect(() => connectionOf(host, env, () => {})).toThrow(message);
});

test('a Basic login works, under a prefix and under a root of the user', async () => {
  const { env } = await serve(many(201), { prefix: '/awx', root: '/other/v2/' });
  const login = { CONTROLLER_OAUTH_TOKEN: '', TOWER_USERNAME: LOGIN.user, AAP_PASSWORD: LOGIN.password };
  expect(await idsFrom({ ...env, ...login, CONTROLLER_OPTIONAL_API_URLPATTERN_PREFIX: '/other/' })).toHaveLength(201);
});

test('each kind of fault is retried, and each item comes once', async () => {
  const intercept = faults(2);
  const ids = await idsFrom((await serve(many(1100), { intercept })).env);
  expect(ids).toEqual(many(1100).job_templates.map(({ id }) => id));
  expect(intercept.made).toBeGreaterThanOrEqual(5);
});

test.each([
  ['deleted before', (rows) => rows.splice(0, 3)],
  ['nearly all deleted', (rows) => rows.splice(0, 290)],
  ['added before', (rows) => rows.push({ id: 0 })],
])('no item is lost or repeated when others are %s', async (_, change) => {
  const data = many(450);
  let changed = false;
  const intercept = ({ url }) =>
    void (url.searchParams.get('page') === '2' && !changed && ((changed = true), change(data.job_templates)));
  const ids = await idsFrom((await serve(data, { intercept })).env);
  const lasting = data.job_templates.map(({ id }) => id).filter((id) => id > 200);
  expect(ids).toEqual([...many(200).job_templates.map(({ id }) => id), ...lasting]);
});

test.each([
  [
    'next',
    (to, { response, reply }) =>
      response.end(JSON.stringify({ ...reply()[1], next: `${to}/api/v2/job_templates/?page=2` })),
  ],
  [
    'next with no scheme',
    (to, { response, reply }) => response.end(JSON.stringify({ ...reply()[1], next: `${to.slice(5)}/x` })),
  ],
  ['redirect', (to, { response }) => response.writeHead(302, { location: `${to}/api/v2/job_templates/` }).end()],
])('a %s to another host is refused, and nothing is sent there', async (_, send) => {
  const other = await serve(many(1));
  const { env } = await serve(many(1), {
    intercept: (request) => request.url.pathname.endsWith('/job_templates/') && send(other.host, request),
  });
  await expect(idsFrom(env)).rejects.toThrow(/leads to another host, http:\/\/127.0.0.1:\d+, and was refused/);
  expect(other.requests.count).toBe(0);
});

test('a redirect within the host is followed with the login', async () => {
  const intercept = ({ url, response }) =>
    url.search.includes('order_by') && response.writeHead(301, { location: url.pathname }).end();
  expect(await idsFrom((await serve(many(1), { intercept })).env)).toEqual([1]);
});

test('a certificate is verified, against a private CA too, and through a proxy', async () => {
  const { ca, tls } = certificates();
  const server = await serve(many(1), { tls });
  await expect(idsFrom({ ...server.env, NODE_TLS_REJECT_UNAUTHORIZED: '0' })).rejects.toThrow(
    /certificate is not trusted.*NODE_EXTRA_CA_CERTS/,
  );
  expect(server.requests.count).toBe(0);
  const warnings = [];
  expect(await idsFrom({ AAP_VALIDATE_CERTS: 'False' }, (message) => warnings.push(message))).toEqual([1]);
  expect(warnings).toEqual([expect.stringContaining('AAP_VALIDATE_CERTS is off')]);

  const tunnels = [];
  const proxy = createServer().on('connect', (request, socket) => {
    tunnels.push(request.headers.authorization);
    const target = connect(new URL(server.host).port, '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'));
    target
      .on('error', () => {})
      .pipe(socket.on('error', () => {}))
      .pipe(target);
  });
  await new Promise((listening) => proxy.listen(0, '127.0.0.1', listening));
  const through = `http://127.0.0.1:${proxy.address().port}`;
  await expect(
    idsFrom({ AAP_VALIDATE_CERTS: '', NO_PROXY: '', no_proxy: '', https_proxy: through, HTTPS_PROXY: through }),
  ).rejects.toThrow(/through the proxy: its certificate/);
  expect(await idsFrom({ REQUESTS_CA_BUNDLE: ca })).toEqual([1]);
  expect(new Set(tunnels)).toEqual(new Set([undefined]));
  proxy.close();
  expect(await idsFrom({ REQUESTS_CA_BUNDLE: '', NODE_EXTRA_CA_CERTS: ca, no_proxy: '*' })).toEqual([1]);
});

test('a compressed reply is read', async () => {
  const intercept = ({ request, response, reply }) =>
    request.headers['accept-encoding'] === 'gzip' &&
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(JSON.stringify(reply()[1])));
  expect(await idsFrom((await serve(many(2), { intercept })).env)).toEqual([1, 2]);
});

const refuse = (status) => (socket) => socket.end(`HTTP/1.1 ${status} No\r\nContent-Length: 0\r\n\r\n`);

test.concurrent.for([
  ['https', refuse(403), /The proxy 127.0.0.1:\d+ did not let the request through to .* \(403\).*NO_PROXY/],
  ['http', refuse(403), /The proxy 127.0.0.1:\d+ did not let the request through to .* \(403\).*NO_PROXY/],
  ['https', refuse(407), /The proxy .* wants a login.* HTTPS_PROXY/],
  ['http', refuse(407), /The proxy .* wants a login.* HTTP_PROXY/],
  ['https', () => {}, /through the proxy: it did not answer in time/],
  ['http', () => {}, /through the proxy: it did not answer in time/],
  ['https', (socket) => socket.write('HTTP/1.1 200 OK\r\n\r\n'), /through the proxy: it did not answer in time/],
])(
  'a proxy that fails a request for %s is named, and the command ends',
  async ([scheme, answer, message], { expect }) => {
    const [controller, logins] = [await serve(many(1)), new Set()];
    const take = (request, socket) => {
      logins.add(request.headers['proxy-authorization']);
      answer(socket.on('error', () => {}));
    };
    const proxy = await listen((request) => take(request, request.socket));
    proxy.server.on('connect', take);
    const { status, stderr } = await call(
      ['controller', folderOf(), '--host', controller.host.replace('http', scheme)],
      {
        ...privateHome(),
        CONTROLLER_OAUTH_TOKEN: LOGIN.token,
        CONTROLLER_REQUEST_TIMEOUT: '1',
        [`${scheme.toUpperCase()}_PROXY`]: `me:canary%40@${proxy.host}`,
      },
    );
    expect([status, stderr.split('\n').length, stderr]).toEqual([2, 2, expect.stringMatching(message)]);
    expect([controller.requests.count, [...logins]]).toEqual([0, [`Basic ${btoa('me:canary@')}`]]);
    expect(stderr).not.toContain('canary');
  },
);

const atTemplates = (send) => ({
  intercept: (request) => request.url.pathname.endsWith('/job_templates/') && (send(request), true),
});

test.concurrent.for([
  [
    'a bad login',
    {},
    { CONTROLLER_OAUTH_TOKEN: 'canary-wrong' },
    /refused the login \(401\). Check CONTROLLER_OAUTH_TOKEN/,
  ],
  [
    'no permission',
    atTemplates(({ response }) => response.writeHead(403).end('{}')),
    {},
    /no permission to read \/api\/v2\/job_templates\//,
  ],
  [
    'no rights at all',
    atTemplates(({ response }) => response.end('{"count": 0, "next": null, "results": []}')),
    {},
    /sees no job template/,
  ],
  ['a cut connection', atTemplates(({ request }) => request.socket.destroy()), {}, /the connection was cut each time/],
  ['a lasting 503', atTemplates(({ response }) => response.writeHead(503).end()), {}, /kept answering 503/],
  ['silence', atTemplates(() => {}), { CONTROLLER_REQUEST_TIMEOUT: '1' }, /did not answer in time/],
  [
    'a long wait',
    atTemplates(({ response }) => response.writeHead(429, { 'retry-after': '3600' }).end()),
    {},
    /asks for a wait of 3600 s/,
  ],
  [
    'a list that never settles',
    atTemplates(({ response, number }) =>
      response.end(JSON.stringify({ count: number, next: '/api/v2/job_templates/?page=2', results: [{ id: 1 }] })),
    ),
    {},
    /changes with every page/,
  ],
  [
    'a login page',
    atTemplates(({ response }) => response.end('<h1>Log in</h1>')),
    {},
    /did not answer like a controller/,
  ],
  [
    'an echo',
    atTemplates(({ request, response }) =>
      response.writeHead(400).end(JSON.stringify({ detail: request.headers.authorization })),
    ),
    {},
    /answered 400.*Bearer \*\*\*/,
  ],
])('%s is one line and exit 2', async ([, options, more, message], { expect }) => {
  const { env } = await serve(controllerWith([{ name: 'A' }]), options);
  const { status, stdout, stderr } = await call(['controller', folderOf()], { ...env, ...more });
  expect([status, stdout, stderr.split('\n').length, stderr]).toEqual([2, '', 2, expect.stringMatching(message)]);
  expect(stderr).not.toContain('canary');
});

test('a config in the working directory names no host', async () => {
  const server = await serve(many(1));
  const cwd = folderOf({ 'tower_cli.cfg': `[general]\nhost = ${server.host}` });
  const { status } = await call(['controller', folderOf()], { ...server.env, CONTROLLER_HOST: '' }, cwd);
  expect([status, server.requests.count]).toEqual([2, 0]);
});
