import http from 'node:http';
import https from 'node:https';
import { checkServerIdentity, rootCertificates } from 'node:tls';
import { PlaygraphError } from '../../base/errors.js';
import { parseExactly } from '../exact-json.js';
import type { Connection } from './connection.js';

/** A reply, after redirects and retries. */
export interface HttpReply {
  readonly status: number;
  /** Undefined when it is not JSON. */
  readonly body: unknown;
}

/** Sends `GET` to one controller, and nothing to anyone else. */
export interface Transport {
  get(url: URL): Promise<HttpReply>;
  close(): void;
}

/** No request can succeed any more, so this ends the work where another error costs one template. */
export class ControllerRefusal extends PlaygraphError {}

/** For `catch`: a value in place of what could not be read, unless no more can be. */
export function unlessRefusal<T>(instead: T | ((error: PlaygraphError) => T)): (error: unknown) => T {
  return (error) => {
    if (error instanceof ControllerRefusal || !(error instanceof PlaygraphError)) throw error;
    return instead instanceof Function ? instead(error) : instead;
  };
}

const RETRIES = 7;
const RETRIES_OF_TIMEOUT = 2;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 300_000;
export const PASSING_STATUSES = [429, 500, 502, 503, 504];

const CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: 'no host has that name. Check --host',
  EAI_AGAIN: 'its name could not be looked up. Check --host and the network',
  ECONNREFUSED: 'nothing listens there. Check --host',
  ECONNRESET: 'the connection was cut each time. Try again later',
  EPIPE: 'the connection was cut each time. Try again later',
  ETIMEDOUT: 'it did not answer in time. Try again later, or raise CONTROLLER_REQUEST_TIMEOUT',
  EPROTO: 'it does not speak TLS. Check the port, or give the host with http://',
};

export async function openTransport(connection: Connection): Promise<Transport> {
  // It is an ES module only, which the command's bundle can't require.
  const { got, RequestError } = await import('got');
  const { base, authorities, verifies, authorization, timeoutMs } = connection;
  const trusted = authorities.length > 0 ? [...rootCertificates, ...authorities] : undefined;
  const { agent, isProxy } = await agentFor(base, trusted);
  const send = got.extend({
    headers: { authorization, accept: 'application/json', 'user-agent': 'playgraph' },
    agent: base.protocol === 'https:' ? { https: agent as https.Agent } : { http: agent },
    https: {
      rejectUnauthorized: verifies,
      certificateAuthority: trusted,
      // Through a proxy, Node would check a host that is an address as if it were localhost.
      checkServerIdentity: (_, certificate) => checkServerIdentity(base.hostname.replace(/^\[|\]$/g, ''), certificate),
    },
    timeout: { request: timeoutMs },
    throwHttpErrors: false,
    followRedirect: ({ headers, url }) => new URL(headers.location ?? '', url).origin === base.origin,
    retry: {
      limit: RETRIES,
      statusCodes: PASSING_STATUSES,
      errorCodes: ['ETIMEDOUT', 'ECONNRESET', 'ECONNREFUSED', 'EPIPE', 'EAI_AGAIN', 'ERR_READING_RESPONSE_STREAM'],
      maxRetryAfter: LONGEST_WAIT_MS,
      calculateDelay: ({ attemptCount, computedValue, retryAfter, error }) =>
        computedValue === 0 || (error.code === 'ETIMEDOUT' && attemptCount > RETRIES_OF_TIMEOUT)
          ? 0
          : Math.max(retryAfter ?? 0, FIRST_WAIT_MS * 2 ** (attemptCount - 1)),
    },
  });

  const get = async (url: URL, retries: number): Promise<HttpReply> => {
    const response = await send.get(url).catch((error: unknown) => {
      if (!(error instanceof RequestError)) throw error;
      throw new PlaygraphError(`Can't read ${base.host}${isProxy ? ' through the proxy' : ''}: ${explain(error)}.`);
    });
    const { statusCode: status, headers } = response;
    if (status >= 300 && status < 400 && headers.location) requireSameHost(base, headers.location, 'A redirect');
    const wait = Number(headers['retry-after']);
    if (PASSING_STATUSES.includes(status) && wait * 1000 > LONGEST_WAIT_MS)
      throw new ControllerRefusal(`${base.host} asks for a wait of ${wait} s (${status}). Try again then.`);
    try {
      return { status, body: parseExactly(response.body) };
    } catch {
      // A reply that states no length ends where the connection was cut, and looks whole.
      const isCut = status === 200 && /json/.test(headers['content-type'] ?? '') && /^\s*([{[]|$)/.test(response.body);
      if (isCut && retries === 0) throw new PlaygraphError(`Can't read ${base.host}: ${CAUSES.ECONNRESET}.`);
      return isCut ? get(url, retries - 1) : { status, body: undefined };
    }
  };
  return { get: (url) => get(url, RETRIES), close: () => agent.destroy() };
}

/** Another scheme or port is another host too. */
export function requireSameHost(base: URL, link: string, what: string): URL {
  const url = URL.canParse(link, base.href) ? new URL(link, base) : undefined;
  if (url?.origin === base.origin) return url;
  throw new ControllerRefusal(
    `${what} from ${base.origin} leads to another host, ${url?.origin ?? 'with no valid address'}, and was refused. If that is the controller, give it with --host.`,
  );
}

async function agentFor(base: URL, ca: string[] | undefined): Promise<{ agent: http.Agent; isProxy: boolean }> {
  const proxy = (await import('proxy-from-env')).getProxyForUrl(base.href);
  const [isSecure, settings] = [base.protocol === 'https:', { keepAlive: true, ca }];
  if (!proxy) return { agent: new (isSecure ? https : http).Agent(settings), isProxy: false };
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy))
    throw new PlaygraphError(
      `The proxy for ${base.host} is no http:// or https:// URL. Check HTTPS_PROXY, or set NO_PROXY.`,
    );
  const agent = isSecure
    ? new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, settings)
    : new (await import('http-proxy-agent')).HttpProxyAgent(proxy, settings);
  return { agent, isProxy: true };
}

function explain({ code, message }: { code: string; message: string }): string {
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return 'its certificate is for another name. Check --host';
  if (/CERT|SIGNATURE|ISSUER/.test(code))
    return `its certificate is not trusted (${message.replace(/;.*/s, '')}). For a private CA, name its file in NODE_EXTRA_CA_CERTS`;
  return CAUSES[code === 'ERR_READING_RESPONSE_STREAM' ? 'ECONNRESET' : code] ?? `${message}. Check --host`;
}
