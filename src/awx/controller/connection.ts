import { PASSWORD, TOKEN, USERNAME } from '../../base/controller-login.js';
import { PlaygraphError } from '../../base/errors.js';
import { isLoopback } from '../../base/http/proxy.js';
import { authoritiesIn, timeoutMsIn, type HttpSettings } from '../../base/http/settings.js';
import type { Warn } from '../../base/progress.js';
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
  readonly http: HttpSettings;
}

const HOST = ['CONTROLLER_HOST', 'TOWER_HOST', 'AAP_HOSTNAME'];
const VERIFY = ['CONTROLLER_VERIFY_SSL', 'TOWER_VERIFY_SSL', 'AAP_VALIDATE_CERTS'];
const TIMEOUT = 'CONTROLLER_REQUEST_TIMEOUT';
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
    throw new PlaygraphError(`${first(TOKEN)} holds a character that is not valid in a token. Set it again.`);
  const basic = Buffer.from(`${user}:${password}`).toString('base64');

  const verifies = !/^(false|no|n|f|off|0)$/i.test(valueOf(VERIFY)?.trim() ?? '');
  if (base.protocol === 'https:' && !verifies)
    warn(`${first(VERIFY)} is off, so the certificate is not verified. Give a private CA in NODE_EXTRA_CA_CERTS.`);
  if (base.protocol === 'http:' && !isLoopback(base))
    warn(`Your credentials are sent to ${base.host} unencrypted. Use https://.`);

  const prefix = environment.CONTROLLER_OPTIONAL_API_URLPATTERN_PREFIX;
  return {
    base,
    root: prefix ? [...prefix.split('/').filter(Boolean).map(encodeURIComponent), 'v2/'].join('/') : undefined,
    authorization: token ? `Bearer ${token}` : `Basic ${basic}`,
    loginFrom: token ? `${first(TOKEN)}` : `${first(USERNAME)} and ${first(PASSWORD)}`,
    secrets: token ? [token] : [basic, password ?? '', user ?? ''],
    http: {
      proxies: environment,
      verifies,
      authorities: base.protocol === 'https:' ? authoritiesIn(environment) : [],
      timeoutMs: timeoutMsIn(environment, TIMEOUT, DEFAULT_SECONDS),
      retries: 7,
      longestWaitMs: 300_000,
      names: { address: '--host', timeout: TIMEOUT, withoutTls: 'Check the port, or give the host with http://' },
    },
  };
}

function baseOf(given: string | undefined): URL {
  const host = given?.trim();
  if (!host) throw new PlaygraphError('No controller is named. Give --host, or set CONTROLLER_HOST.');
  if (host.includes('@'))
    throw new PlaygraphError(
      "The controller's address contains a username or password. Remove it from the address, and set it in CONTROLLER_USERNAME and CONTROLLER_PASSWORD.",
    );
  const text = /^[a-z][\w+.-]*:\/\//i.test(host) ? host : `https://${host}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new PlaygraphError(`${host} is not a controller's address. Give a host name or an https:// URL.`);
  const { origin, pathname } = new URL(text);
  // An address that was copied from a browser may go on into the API.
  return new URL(`${origin}${pathname.replace(/\/api(\/controller)?(\/v2)?\/*$|\/+$/, '')}/`);
}
