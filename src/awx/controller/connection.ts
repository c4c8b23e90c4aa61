import { readFileSync } from 'node:fs';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import type { Warn } from '../../base/progress.js';
import { noteRead } from '../../base/reads.js';
import type { Environment } from '../../catalog/ansible-cfg.js';

/** Where a controller is, and how to log in. */
export interface Connection {
  /** The host with its prefix, ending in a slash. */
  readonly base: URL;
  /** The API's root below `base`, if the user has set it. */
  readonly root: string | undefined;
  readonly authorization: string;
  /** The variables that the login came from. */
  readonly loginFrom: string;
  /** What no message may hold. */
  readonly secrets: readonly string[];
  readonly verifies: boolean;
  /** Certificates to trust beside Node's own. */
  readonly authorities: readonly string[];
  readonly timeoutMs: number;
}

const HOST = ['CONTROLLER_HOST', 'TOWER_HOST', 'AAP_HOSTNAME'];
const TOKEN = ['CONTROLLER_OAUTH_TOKEN', 'TOWER_OAUTH_TOKEN', 'AAP_TOKEN'];
const USERNAME = ['CONTROLLER_USERNAME', 'TOWER_USERNAME', 'AAP_USERNAME'];
const PASSWORD = ['CONTROLLER_PASSWORD', 'TOWER_PASSWORD', 'AAP_PASSWORD'];
const VERIFY = ['CONTROLLER_VERIFY_SSL', 'TOWER_VERIFY_SSL', 'AAP_VALIDATE_CERTS'];
const AUTHORITIES = ['NODE_EXTRA_CA_CERTS', 'REQUESTS_CA_BUNDLE', 'SSL_CERT_FILE'];
const DEFAULT_SECONDS = 60;

/** Reads the variables of AWX's own clients. No file is read for them: one in a scanned folder could name another host. */
export function connectionOf(host: string | undefined, environment: Environment, warn: Warn): Connection {
  const first = (names: readonly string[]): string | undefined => names.find((name) => environment[name]);
  const valueOf = (names: readonly string[]): string | undefined => environment[first(names) ?? ''];
  const base = baseOf(host ?? valueOf(HOST));
  const [token, user, password] = [valueOf(TOKEN)?.trim(), valueOf(USERNAME), valueOf(PASSWORD)];
  if (!token && !(user && password))
    throw new PlaygraphError(
      `There is no login for ${base.host}. Set CONTROLLER_OAUTH_TOKEN, or CONTROLLER_USERNAME and CONTROLLER_PASSWORD.`,
    );
  if (token && /[^!-~]/.test(token))
    throw new PlaygraphError(`${first(TOKEN)} holds a character that no token has. Set it again.`);
  const basic = Buffer.from(`${user}:${password}`).toString('base64');

  const verifies = !/^(false|no|n|f|off|0)$/i.test(valueOf(VERIFY)?.trim() ?? '');
  if (base.protocol === 'https:' && !verifies)
    warn(`${first(VERIFY)} is off, so the certificate is not verified. Give a private CA in NODE_EXTRA_CA_CERTS.`);
  if (base.protocol === 'http:' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(base.hostname))
    warn(`The login goes to ${base.host} unencrypted. Use https://.`);

  const seconds = Number(environment.CONTROLLER_REQUEST_TIMEOUT || DEFAULT_SECONDS);
  if (!(seconds > 0 && seconds < 1e6))
    throw new PlaygraphError('CONTROLLER_REQUEST_TIMEOUT is no time. Give a number of seconds above 0.');
  const prefix = environment.CONTROLLER_OPTIONAL_API_URLPATTERN_PREFIX;
  return {
    base,
    root: prefix ? [...prefix.split('/').filter(Boolean).map(encodeURIComponent), 'v2/'].join('/') : undefined,
    authorization: token ? `Bearer ${token}` : `Basic ${basic}`,
    loginFrom: token ? `${first(TOKEN)}` : `${first(USERNAME)} and ${first(PASSWORD)}`,
    secrets: token ? [token] : [basic, password ?? '', user ?? ''],
    verifies,
    authorities: base.protocol === 'https:' ? AUTHORITIES.flatMap((name) => readAuthority(name, environment)) : [],
    timeoutMs: seconds * 1000,
  };
}

/** For the programs that playgraph starts, none of which talks to a controller. */
export function withoutLogin(environment: Environment): Environment {
  const names = [...TOKEN, ...USERNAME, ...PASSWORD];
  return Object.fromEntries(Object.entries(environment).filter(([name]) => !names.includes(name)));
}

function baseOf(given: string | undefined): URL {
  const host = given?.trim();
  if (!host) throw new PlaygraphError('No controller is named. Give --host, or set CONTROLLER_HOST.');
  if (host.includes('@'))
    throw new PlaygraphError('The host holds a login. Give that in CONTROLLER_USERNAME and CONTROLLER_PASSWORD.');
  const text = /^[a-z][\w+.-]*:\/\//i.test(host) ? host : `https://${host}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new PlaygraphError(`${host} is not a controller's address. Give a host name or an https:// URL.`);
  const { origin, pathname } = new URL(text);
  // An address that was copied from a browser may go on into the API.
  return new URL(`${origin}${pathname.replace(/\/api(\/controller)?(\/v2)?\/*$|\/+$/, '')}/`);
}

function readAuthority(name: string, environment: Environment): string[] {
  const path = environment[name];
  if (path) noteRead('content', path);
  try {
    return path ? [readFileSync(path, 'utf8')] : [];
  } catch (error) {
    throw new PlaygraphError(`Can't read ${path}, which ${name} names: ${causeOf(error)}. Check the path.`);
  }
}
