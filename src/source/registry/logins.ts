// The logins that podman, skopeo and Docker keep. No message here may quote a file's text or a helper's output.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, parse } from 'node:path';
import { causeOf } from '../../base/errors.js';
import type { Variables } from '../../base/http/proxy.js';
import { isObject, type JsonObject } from '../../base/json.js';
import { objectIn, textAt } from './json.js';
import { registryOf, type ImageReference } from './reference.js';

export interface Login {
  readonly user: string;
  readonly password: string;
  /** An OAuth refresh token, which takes the password's place at the token service. */
  readonly identityToken: string;
  /** The file or the helper that gave it. */
  readonly from: string;
}

export interface LoginSearch {
  readonly login?: Login;
  /** What could not be read. That is told only if a login turns out to be needed, since many images are public. */
  readonly problems: readonly string[];
}

const HELPER_TIMEOUT_MS = 60_000;
const DOCKER_HUB = 'https://index.docker.io/v1/';

/** The first file that has a login for the image decides. */
export async function findLogin(image: ImageReference, environment: Variables): Promise<LoginSearch> {
  const problems: string[] = [];
  for (const path of loginFiles(environment)) {
    const file = readLogins(path, path === environment.REGISTRY_AUTH_FILE, problems);
    const [, own] = Object.entries(objectAt(file, 'credHelpers')).find(([key]) => nameOf(key) === image.registry) ?? [];
    const helper = typeof own === 'string' ? own : textAt(file, 'credsStore');
    const login =
      (helper ? await askHelper(helper, image.registry, environment, problems) : undefined) ??
      storedLogin(objectAt(file, 'auths'), image, path);
    if (login) return { login, problems };
  }
  return { problems };
}

/** As in podman, a file that is named is the only one. */
function loginFiles(environment: Variables): string[] {
  const { REGISTRY_AUTH_FILE, XDG_RUNTIME_DIR, DOCKER_CONFIG } = environment;
  if (REGISTRY_AUTH_FILE) return [REGISTRY_AUTH_FILE];
  return [
    XDG_RUNTIME_DIR ? join(XDG_RUNTIME_DIR, 'containers/auth.json') : `/run/containers/${process.getuid?.()}/auth.json`,
    join(containersFolder(environment), 'auth.json'),
    join(DOCKER_CONFIG || join(environment.HOME || homedir(), '.docker'), 'config.json'),
  ];
}

/** The user's own settings of podman. */
export function containersFolder({ XDG_CONFIG_HOME, HOME }: Variables): string {
  return join(XDG_CONFIG_HOME || join(HOME || homedir(), '.config'), 'containers');
}

function readLogins(path: string, isNamed: boolean, problems: string[]): JsonObject {
  try {
    const file = objectIn(readFileSync(path, 'utf8'));
    if (!file) problems.push(`${path} is not valid JSON`);
    return file ?? {};
  } catch (error) {
    if (isNamed || (error as NodeJS.ErrnoException).code !== 'ENOENT')
      problems.push(`${path} can't be read (${causeOf(error)})`);
    return {};
  }
}

function objectAt(holder: JsonObject, key: string): JsonObject {
  const value = holder[key];
  return isObject(value) ? value : {};
}

/** A key is a registry, a namespace or a repository. One that is a URL, as Docker wrote them, stands for its host. */
function nameOf(key: string): string {
  const [host = '', ...path] = key.replace(/^https?:\/\/([^/]*).*/, '$1').split('/');
  return [registryOf(host), ...path.filter(Boolean)].join('/');
}

/** The entry that names most of the image's path. */
function storedLogin(auths: JsonObject, { registry, repository }: ImageReference, from: string): Login | undefined {
  return Object.keys(auths)
    .filter((key) => `${registry}/${repository}/`.startsWith(`${nameOf(key)}/`))
    .sort((a, b) => nameOf(b).length - nameOf(a).length || a.length - b.length)
    .map((key): Login => {
      const entry = objectAt(auths, key);
      const [user, ...password] = Buffer.from(textAt(entry, 'auth'), 'base64').toString().split(':');
      return {
        user: user || textAt(entry, 'username'),
        password: password.join(':') || textAt(entry, 'password'),
        identityToken: textAt(entry, 'identitytoken'),
        from,
      };
    })
    .find(({ password, identityToken }) => password || identityToken);
}

async function askHelper(
  name: string,
  registry: string,
  environment: Variables,
  problems: string[],
): Promise<Login | undefined> {
  const from = `docker-credential-${name}`;
  // A controller's login is given to no other program.
  const env = Object.fromEntries(Object.entries(environment).filter(([key]) => !/^(CONTROLLER|TOWER|AAP)_/.test(key)));
  // The working directory may be the scanned folder, where a relative entry of PATH would find a program.
  const options = { env, cwd: parse(process.cwd()).root, timeout: HELPER_TIMEOUT_MS, killSignal: 'SIGKILL' } as const;
  const { code, output } = await new Promise<{ code: unknown; output: string }>((resolve) => {
    execFile(from, ['get'], options, (error, output) => resolve({ code: error?.code, output }))
      .stdin?.on('error', () => {})
      .end(registry === 'docker.io' ? DOCKER_HUB : registry);
  });
  const reply = objectIn(output) ?? {};
  const [user, secret] = [textAt(reply, 'Username'), textAt(reply, 'Secret')];
  if (secret && user === '<token>') return { user: '', password: '', identityToken: secret, from };
  if (secret) return { user, password: secret, identityToken: '', from };
  // These words are the protocol's answer for a registry that the helper does not know.
  if (code !== undefined && !output.includes('credentials not found'))
    problems.push(code === 'ENOENT' ? `${from} is not on the PATH` : `${from} failed`);
  return undefined;
}
