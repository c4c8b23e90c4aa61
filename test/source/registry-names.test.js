import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { redact } from '../../src/base/redact.js';
import { findLogin } from '../../src/source/registry/logins.js';
import { parseReference } from '../../src/source/registry/reference.js';
import { privateHome } from '../support/registry.js';

const DIGEST = `sha256:${'a'.repeat(64)}`;

test.each([
  ['alpine', ['docker.io', 'registry-1.docker.io', 'library/alpine', 'latest', undefined]],
  ['team/ee:2', ['docker.io', 'registry-1.docker.io', 'team/ee', '2', undefined]],
  ['index.docker.io/alpine:3', ['docker.io', 'registry-1.docker.io', 'library/alpine', '3', undefined]],
  [`alpine:3@${DIGEST}`, ['docker.io', 'registry-1.docker.io', 'library/alpine', '3', DIGEST]],
  ['localhost/ee', ['localhost', 'localhost', 'ee', 'latest', undefined]],
  ['Hub.test:5000/a/b__c/ee:V1.2', ['hub.test:5000', 'hub.test:5000', 'a/b__c/ee', 'V1.2', undefined]],
  [`[::1]:5000/ee@${DIGEST}`, ['[::1]:5000', '[::1]:5000', 'ee', 'latest', DIGEST]],
])('docker://%s is read, and shown whole', (name, parts) => {
  expect(Object.values(parseReference(`docker://${name}`))).toEqual(parts);
  expect(redact(`docker://${name}`)).toBe(`docker://${name}`);
});

test.each([
  '',
  'hub.test/',
  'hub.test/EE',
  'hub.test/../ee',
  'hub.test/ee:',
  'hub.test:99999/ee',
  'ee@sha256:abc',
  'ee?a=b',
])('docker://%s is refused', (name) =>
  expect(() => parseReference(`docker://${name}`)).toThrow(/is not a valid image name/),
);

test('a login in a name is refused, and not shown', () => {
  expect(() => parseReference(`docker://me:canary@hub.test/ee@${DIGEST}`)).toThrow(/^(?!.*canary).*podman login/);
});

const auths = (entries) =>
  JSON.stringify({
    auths: Object.fromEntries(Object.entries(entries).map(([key, user]) => [key, { auth: btoa(`${user}:a:b`) }])),
  });
const loginFor = async (name, environment) => (await findLogin(parseReference(`docker://${name}`), environment)).login;

test.each([
  ['hub.test/team/ee', 'repository'],
  ['hub.test/team/eee', 'namespace'],
  ['hub.test/teams/ee', 'registry'],
  ['hub.test:5000/team/ee', undefined],
  ['alpine', 'hub'],
  ['old.test/ee', 'url'],
])('%s takes the login of the %s', async (name, user) => {
  const environment = privateHome({
    'containers/auth.json': auths({
      'hub.test': 'registry',
      'hub.test/team/ee': 'repository',
      'hub.test/team': 'namespace',
    }),
    '.docker/config.json': auths({
      'hub.test': 'docker',
      'https://index.docker.io/v1/': 'hub',
      'https://old.test/v2/': 'url',
    }),
  });
  expect(await loginFor(name, environment)).toEqual(user && expect.objectContaining({ user, password: 'a:b' }));
});

test('REGISTRY_AUTH_FILE is the only file, and DOCKER_CONFIG moves that of Docker', async () => {
  const environment = privateHome({
    '.config/containers/auth.json': auths({ 'a.test': 'podman' }),
    '.docker/config.json': auths({ 'b.test': 'usual' }),
    'moved/config.json': auths({ 'b.test': 'moved' }),
  });
  const moved = join(environment.HOME, 'moved');
  const users = (more) =>
    Promise.all(
      ['a.test/ee', 'b.test/ee'].map(async (name) => (await loginFor(name, { ...environment, ...more }))?.user),
    );
  expect(await users({})).toEqual(['podman', 'usual']);
  expect(await users({ DOCKER_CONFIG: moved })).toEqual(['podman', 'moved']);
  expect(await users({ REGISTRY_AUTH_FILE: join(moved, 'config.json') })).toEqual([undefined, 'moved']);
});

test("a registry's helper goes before the store, and gets no controller's login", async () => {
  const environment = privateHome({
    '.docker/config.json': JSON.stringify({ credsStore: 'store', credHelpers: { 'a.test': 'own', 'c.test': 'gone' } }),
    'docker-credential-own': `#!/bin/sh\necho "$1 $(cat) $AAP_TOKEN" > "$HOME/asked"; echo '{"Username": "<token>", "Secret": "s"}'`,
    'docker-credential-store': `#!/bin/sh\n[ "$(cat)" = https://index.docker.io/v1/ ] && echo '{"Username": "me", "Secret": "p"}' && exit\necho credentials not found in native keychain; exit 1`,
  });
  for (const name of ['own', 'store']) chmodSync(join(environment.HOME, `docker-credential-${name}`), 0o755);
  Object.assign(environment, { PATH: `${environment.HOME}${delimiter}${process.env.PATH}`, AAP_TOKEN: 'canary' });
  expect(await loginFor('a.test/ee', environment)).toMatchObject({ identityToken: 's', password: '' });
  expect(readFileSync(join(environment.HOME, 'asked'), 'utf8')).toBe('get a.test \n');
  expect(await loginFor('alpine', environment)).toMatchObject({ user: 'me', password: 'p' });
  expect(await findLogin(parseReference('docker://b.test/ee'), environment)).toEqual({ problems: [] });
  expect(await findLogin(parseReference('docker://c.test/ee'), environment)).toEqual({
    problems: ['docker-credential-gone is not on the PATH'],
  });
});
