import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../support/emulators.js';
import { folderOf, must, playgraph } from '../support/index.js';
import { estateImage } from '../support/estate-image.js';
import { privateHome } from '../support/registry.js';

/** The user `me` with the password `canary`. */
const HTPASSWD = 'me:$2b$04$YYuQRxsx50JhRVFLoF7vcOQ61JDTuxgdfxcpGAvdPkcAe8IftgKdm\n';

let project, work;
beforeAll(() => {
  let image;
  ({ project, work, image } = estateImage('usr/lib'));
  must('skopeo', ['--insecure-policy', 'copy', `oci:${image}`, `docker-archive:${work}/ee.tar:ee:1`]);
});

async function startRegistry(hasLogin) {
  const [folder, host] = [folderOf({ htpasswd: HTPASSWD }), `127.0.0.1:${await freePort()}`];
  const config = {
    version: '0.1',
    storage: { filesystem: { rootdirectory: join(folder, 'data') } },
    http: { addr: host },
    ...(hasLogin && { auth: { htpasswd: { realm: 'test', path: join(folder, 'htpasswd') } } }),
  };
  writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
  const server = spawn('docker-registry', ['serve', join(folder, 'config.yml')], { stdio: 'ignore' });
  onTestFinished(() => server.kill('SIGKILL'));
  await vi.waitFor(() => fetch(`http://${host}/v2/`), { timeout: 60_000 });
  return host;
}

test.each([false, true])('a scan by name equals a scan of the saved image, with a login: %s', async (hasLogin) => {
  const [host, env] = [await startRegistry(hasLogin), privateHome()];
  const skopeo = (...args) => must('skopeo', ['--insecure-policy', ...args], { env });
  const scan = (image, more) =>
    playgraph(['scan', project, '-f', 'json', '--collections-path', image], { env: { ...env, ...more } });
  const saved = scan(join(work, 'ee.tar'));
  expect(JSON.parse(saved.stdout).summary.covered).toBeGreaterThan(0);
  if (hasLogin) skopeo('login', '--tls-verify=false', '-u', 'me', '-p', 'canary', host);

  // zstd goes first, since skopeo would take the gzip layers that a registry has already.
  const forms = { zstd: ['--dest-compress-format', 'zstd'], oci: [], docker: ['--format', 'v2s2'] };
  for (const [form, flags] of Object.entries(forms)) {
    const name = `docker://${host}/team/${form}`;
    skopeo('copy', '--dest-tls-verify=false', ...flags, `oci:${work}/layout:ee`, `${name}:1`);
    const { Digest } = JSON.parse(skopeo('inspect', '--tls-verify=false', `${name}:1`));
    expect(JSON.parse(skopeo('inspect', '--raw', '--tls-verify=false', `${name}:1`)).layers[0].mediaType).toContain(
      form,
    );
    expect(scan(`${name}:1`)).toMatchObject({ status: 0, stderr: '', stdout: saved.stdout });
    expect(scan(`${name}@${Digest}`, { XDG_CACHE_HOME: folderOf() })).toMatchObject({
      status: 0,
      stdout: saved.stdout,
    });
  }
  expect(scan(`docker://${host}/team/oci:2`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no image team/oci:2'),
  });
  const wrong = privateHome({
    '.docker/config.json': JSON.stringify({ auths: { [host]: { auth: btoa('me:wrong') } } }),
  });
  expect([privateHome(), wrong].map((home) => scan(`docker://${host}/team/oci:1`, home).stderr)).toEqual(
    hasLogin ? [expect.stringContaining('wants a login'), expect.stringContaining('refused the login')] : ['', ''],
  );
});
