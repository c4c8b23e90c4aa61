import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { Agent, request } from 'undici';
import { vi } from 'vitest';
import { KUBERNETES, PACKAGE } from './ansible.js';
import { folderOf } from './index.js';

/** Starts an empty AWS on loopback. Until `stop`, the processes that a test starts know of no other, and of no account. */
export async function startMoto() {
  for (const name of Object.keys(process.env)) if (/^(AWS|EC2|S3)_|_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  const point = (variables) => Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));
  point({
    AWS_ACCESS_KEY_ID: 'dummy-key',
    AWS_SECRET_ACCESS_KEY: 'dummy-secret',
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: 'true',
    MOTO_EC2_LOAD_DEFAULT_AMIS: 'false',
  });

  // A pipe would fill up while a test waits for a job.
  const log = join(folderOf(), 'moto.log');
  const output = openSync(log, 'w');
  const server = spawn(join(PACKAGE.bin, 'moto_server'), ['-H', '127.0.0.1', '-p', '0'], {
    stdio: ['ignore', output, output],
  });
  closeSync(output);
  const stop = () => {
    server.kill();
    vi.unstubAllEnvs();
  };
  const address = () => {
    const text = readFileSync(log, 'utf8');
    const [, url] = /Running on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(text) ?? [];
    if (!url) throw new Error(`moto did not start:\n${text}`);
    return url;
  };
  try {
    const url = await vi.waitFor(address, { timeout: 120_000, interval: 200 });
    point({ AWS_URL: url, AWS_ENDPOINT_URL: url });
    return { url, stop };
  } catch (error) {
    stop();
    throw error;
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}

/** Starts a Kubernetes API server on loopback. It has no controllers, so it holds only what a test puts in it. */
export async function startKubernetes() {
  const [client, peer, secure] = [await freePort(), await freePort(), await freePort()];
  const [etcd, url] = [`http://127.0.0.1:${client}`, `https://127.0.0.1:${secure}`];
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const folder = folderOf({
    'key.pem': privateKey.export({ type: 'pkcs1', format: 'pem' }),
    'tokens.csv': 'dummy-token,admin,1,system:masters\n',
    'config.json': JSON.stringify({
      clusters: [{ name: 'test', cluster: { server: url, 'insecure-skip-tls-verify': true } }],
      users: [{ name: 'test', user: { token: 'dummy-token' } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
      'current-context': 'test',
    }),
  });
  for (const name of Object.keys(process.env)) if (/^(K8S|KUBE)|_proxy$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv('K8S_AUTH_KUBECONFIG', join(folder, 'config.json'));

  const log = join(folder, 'servers.log');
  const output = openSync(log, 'w');
  const start = (program, flags) =>
    spawn(
      join(KUBERNETES, program),
      Object.entries(flags).map(([name, value]) => `--${name}=${value}`),
      { cwd: folder, stdio: ['ignore', output, output] },
    );
  const servers = [
    start('etcd', {
      'listen-client-urls': etcd,
      'advertise-client-urls': etcd,
      'listen-peer-urls': `http://127.0.0.1:${peer}`,
    }),
    start('kube-apiserver', {
      'etcd-servers': etcd,
      'bind-address': '127.0.0.1',
      'advertise-address': '127.0.0.1',
      'endpoint-reconciler-type': 'none',
      'secure-port': secure,
      'cert-dir': folder,
      'token-auth-file': 'tokens.csv',
      'service-account-issuer': url,
      'service-account-key-file': 'key.pem',
      'service-account-signing-key-file': 'key.pem',
      'service-cluster-ip-range': '10.96.0.0/24',
    }),
  ];
  closeSync(output);
  const stop = () => {
    for (const server of servers) server.kill('SIGKILL');
    vi.unstubAllEnvs();
  };
  const dispatcher = new Agent({ connect: { rejectUnauthorized: false } });
  const isReady = async () => {
    const { statusCode, body } = await request(`${url}/readyz`, {
      headers: { authorization: 'Bearer dummy-token' },
      dispatcher,
    });
    const text = await body.text();
    if (statusCode !== 200) throw new Error(text);
  };
  try {
    await vi.waitFor(isReady, { timeout: 120_000, interval: 500 });
    return { url, stop };
  } catch (cause) {
    stop();
    throw new Error(`The API server did not start:\n${readFileSync(log, 'utf8').slice(-3000)}`, { cause });
  }
}
