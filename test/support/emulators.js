import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { PACKAGE } from './ansible.js';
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
