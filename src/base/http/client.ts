import { setTimeout } from 'node:timers/promises';
import { rootCertificates } from 'node:tls';
import { unescape } from 'node:querystring';
import { Agent, Pool, ProxyAgent, request, type Dispatcher } from 'undici';
import '../disposal.js';
import { PlaygraphError } from '../errors.js';
import { omit } from '../json.js';
import { remember } from '../maps.js';
import { causeOfFailure, HttpFailure, PASSING_STATUSES, type Cause } from './failure.js';
import { proxyFor, type HttpProxy } from './proxy.js';
import type { HttpSettings } from './settings.js';

export interface HttpRequest {
  readonly url: URL;
  /** Asked for each try. An `authorization` goes only to the origin of `url`. */
  readonly headers: () => Readonly<Record<string, string>>;
  /** With a body the request is a `POST`, which follows no redirect. */
  readonly body?: string;
  /** Whether the time limit is for the whole reply, and not only for a silence. */
  readonly isShort: boolean;
  /** Gives the address to go on to, or throws to refuse it. */
  readonly redirect: (location: string, from: URL) => URL;
}

export interface HttpResponse {
  /** The address that answered, after redirects. */
  readonly url: URL;
  readonly status: number;
  /** Whether a proxy could read the request, and so may have answered it. */
  readonly mayBeOfProxy: boolean;
  /** What `Retry-After` asks for, or 0. */
  readonly waitMs: number;
  readonly body: AsyncIterable<Buffer>;
  header(name: string): string;
  /** For a fault that only the reader can see. A passing one is tried again. */
  failure(cause: Cause): HttpFailure;
}

const RETRIES_OF_TIMEOUT = 2;
const FIRST_WAIT_MS = 100;
const MOST_REDIRECTS = 10;

/** The one client for controllers and registries. It keeps its connections until it is disposed of. */
export class HttpClient {
  readonly #dispatchers = new Map<string, Dispatcher>();

  constructor(private readonly settings: HttpSettings) {}

  /**
   * Sends a request and reads the reply, and does both again after a passing fault. undici's own retries would not
   * cover a reply whose cut only its reader can see. A passing status is read only when no try is left.
   */
  async send<T>(asked: HttpRequest, read: (response: HttpResponse) => Promise<T>): Promise<T> {
    const { retries, longestWaitMs } = this.settings;
    // This is a function of its own, since esbuild makes a `using` in a loop throw the last round's error again.
    const tryOnce = async (isLast: boolean): Promise<{ value: T } | { waitMs: number }> => {
      using response = await this.#follow(asked);
      const { status, waitMs } = response;
      const mayPass = PASSING_STATUSES.includes(status) && waitMs <= longestWaitMs;
      return mayPass && !isLast ? { waitMs } : { value: await read(response) };
    };
    for (let attempt = 0; ; attempt++) {
      let waitMs = FIRST_WAIT_MS * 2 ** attempt;
      try {
        const outcome = await tryOnce(attempt >= retries);
        if ('value' in outcome) return outcome.value;
        waitMs = Math.max(waitMs, outcome.waitMs);
      } catch (error) {
        if (!(error instanceof HttpFailure && error.mayPass)) throw error;
        if (attempt >= (error.why.kind === 'silent' ? RETRIES_OF_TIMEOUT : retries)) throw error;
      }
      await setTimeout(waitMs);
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([...this.#dispatchers.values()].map((each) => each.destroy()));
  }

  async #follow(asked: HttpRequest): Promise<HttpResponse & Disposable> {
    for (let [url, count] = [asked.url, 0]; count <= MOST_REDIRECTS; count++) {
      const response = await this.#sendOnce(url, asked);
      const location = response.header('location');
      if (response.status < 300 || response.status > 399 || !location || asked.body !== undefined) return response;
      response[Symbol.dispose]();
      url = asked.redirect(location, url);
    }
    throw new PlaygraphError(`${asked.url.host} redirects without end. Check ${this.settings.names.address}.`);
  }

  async #sendOnce(url: URL, asked: HttpRequest): Promise<HttpResponse & Disposable> {
    const { proxies, names, timeoutMs } = this.settings;
    const proxy = proxyFor(url, proxies);
    const failure = (cause: Cause): HttpFailure => new HttpFailure(cause, url, proxy, names);
    const own = url.origin === asked.url.origin ? asked.headers() : omit(asked.headers(), 'authorization');
    const { statusCode, headers, body } = await request(url, {
      dispatcher: remember(this.#dispatchers, proxy?.url.href ?? '', () => this.#dispatcherFor(proxy)),
      method: asked.body === undefined ? 'GET' : 'POST',
      headers: { 'user-agent': 'playgraph', ...own },
      body: asked.body,
      signal: asked.isShort ? AbortSignal.timeout(timeoutMs) : undefined,
    }).catch((error: unknown) => {
      throw failure(causeOfFailure(error));
    });
    // An error of a body that nobody reads would end the process.
    body.on('error', () => {});
    const header = (name: string): string => [headers[name] ?? []].flat().join(', ');
    if (statusCode === 407) throw failure({ kind: 'proxy-refusal', status: statusCode });
    async function* chunks(): AsyncGenerator<Buffer> {
      try {
        yield* body as AsyncIterable<Buffer>;
      } catch (error) {
        throw failure(causeOfFailure(error));
      }
    }
    return {
      url,
      status: statusCode,
      mayBeOfProxy: proxy !== undefined && url.protocol === 'http:',
      waitMs: waitMsOf(header('retry-after')),
      body: chunks(),
      header,
      failure,
      [Symbol.dispose]: () => void body.destroy(),
    };
  }

  #dispatcherFor(proxy: HttpProxy | undefined): Dispatcher {
    const { authorities, verifies, timeoutMs } = this.settings;
    const ca = authorities.length > 0 ? [...rootCertificates, ...authorities] : undefined;
    const tls = { ca, rejectUnauthorized: verifies, timeout: timeoutMs };
    const limits = { headersTimeout: timeoutMs, bodyTimeout: timeoutMs };
    if (!proxy) return new Agent({ ...limits, connect: tls });
    const { origin, username, password } = proxy.url;
    return new ProxyAgent({
      ...limits,
      uri: origin,
      token: username ? basicLogin(unescape(username), unescape(password)) : undefined,
      // Most proxies open a tunnel only to port 443, so plain HTTP is forwarded.
      proxyTunnel: false,
      requestTls: tls,
      proxyTls: { ...tls, rejectUnauthorized: true },
      // Without these two, the requests to the proxy itself would have no time limit of ours.
      factory: (to, options) => new Pool(to, { ...options, ...limits }),
      clientFactory: (to, options) => new Pool(to, { ...options, ...limits }),
    });
  }
}

export function basicLogin(user: string, password: string): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** The whole body of a reply that is known to be small. */
export async function bytesOf(response: HttpResponse, most = Infinity): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response.body) {
    if ((size += chunk.length) > most) throw response.failure({ kind: 'other', detail: 'its reply is far too long' });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** `Retry-After` is a number of seconds or a date. */
function waitMsOf(header: string): number {
  return Math.max(0, (/^[\d.]+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now()) || 0);
}
