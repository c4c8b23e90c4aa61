import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, PlaygraphError } from '../../base/errors.js';
import { basicLogin, bytesOf, HttpClient, type HttpResponse } from '../../base/http/client.js';
import { HttpFailure, PASSING_STATUSES } from '../../base/http/failure.js';
import { isLoopback, type Variables } from '../../base/http/proxy.js';
import { authoritiesIn, timeoutMsIn } from '../../base/http/settings.js';
import { objectIn, textAt } from './json.js';
import { containersFolder, findLogin, type LoginSearch } from './logins.js';
import type { ImageReference } from './reference.js';

/** One thing of a repository. */
export interface Resource {
  /** Such as `manifests/latest`. */
  readonly path: string;
  /** How a message names it. */
  readonly called: string;
  readonly headers: () => Readonly<Record<string, string>>;
  readonly isShort: boolean;
}

const TIMEOUT = 'PLAYGRAPH_REGISTRY_TIMEOUT';
const DEFAULT_SECONDS = 30;
const LONGEST_TOKEN_REPLY = 2 ** 20;

/** Reads from one repository, and logs in when the registry asks for that. */
export class RegistrySession {
  readonly #client: HttpClient;
  readonly #base: URL;
  #authorization: string | undefined;
  #search: LoginSearch | undefined;

  /** @param mayLogIn False for an image that the source named, which must not decide where a login goes. */
  constructor(
    private readonly image: ImageReference,
    private readonly mayLogIn: boolean,
    private readonly environment: Variables,
  ) {
    this.#base = new URL(`https://${image.host}/v2/${image.repository}/`);
    const exceptions = environment.no_proxy || environment.NO_PROXY || '';
    this.#client = new HttpClient({
      // As in podman, loopback is never reached through a proxy, which could read a login in plain HTTP.
      proxies: { ...environment, no_proxy: `${exceptions},localhost,127.0.0.0/8,::1` },
      verifies: true,
      authorities: [...authoritiesIn(environment), ...authoritiesFor(image.registry, environment)],
      timeoutMs: timeoutMsIn(environment, TIMEOUT, DEFAULT_SECONDS),
      retries: 4,
      longestWaitMs: 60_000,
      names: {
        address: "the image's name",
        timeout: TIMEOUT,
        withoutTls: 'Plain HTTP is only for loopback, so save the image with skopeo copy, and give the file',
      },
    });
  }

  /** `read` gets only a reply that succeeded. */
  async get<T>(resource: Resource, read: (response: HttpResponse) => Promise<T>): Promise<T> {
    try {
      return await this.#get(resource, read, true);
    } catch (error) {
      const isPlain = error instanceof HttpFailure && error.why.kind === 'no-tls';
      if (!isPlain || this.#base.protocol === 'http:' || !isLoopback(this.#base)) throw error;
      this.#base.href = `http://${this.image.host}${this.#base.pathname}`;
      return this.#get(resource, read, true);
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#client[Symbol.asyncDispose]();
  }

  /** A token may run out between two layers, so each request may answer one challenge. */
  async #get<T>(resource: Resource, read: (response: HttpResponse) => Promise<T>, mayAnswer: boolean): Promise<T> {
    const { path, called, isShort } = resource;
    const url = new URL(path, this.#base);
    const headers = () => ({
      ...resource.headers(),
      ...(this.#authorization && { authorization: this.#authorization }),
    });
    const reply = await this.#client.send(
      { url, headers, isShort, redirect: (location, from) => this.#allowed(location, from) },
      async (response): Promise<{ value: T } | { challenge: string }> => {
        const { status } = response;
        if (status === 200 || status === 206) return { value: await read(response) };
        // A blob store's challenge is not answered, since the login is not for it.
        if (response.url.origin !== url.origin) throw unexpected(response, called);
        if (status === 401 && mayAnswer) return { challenge: response.header('www-authenticate') };
        if (status === 401 || status === 403) throw this.#refusal(status);
        if (status === 404) throw new PlaygraphError(`${url.host} has no ${called} (404). Check the name and the tag.`);
        throw unexpected(response, called);
      },
    );
    if ('value' in reply) return reply.value;
    this.#authorization = await this.#answer(reply.challenge);
    return this.#get(resource, read, false);
  }

  async #answer(challenge: string): Promise<string> {
    this.#search ??= this.mayLogIn ? await findLogin(this.image, this.environment) : { problems: [] };
    const { login } = this.#search;
    const basic = login?.password ? basicLogin(login.user, login.password) : undefined;
    const { realm, service } = bearerParameters(challenge);
    if (realm === undefined) {
      if (basic && /(^|,)\s*Basic\b/i.test(challenge)) return basic;
      throw this.#refusal(401);
    }

    const url = this.#allowed(realm, this.#base);
    const asked = { ...(service && { service }), scope: `repository:${this.image.repository}:pull` };
    const form = login?.identityToken
      ? { ...asked, grant_type: 'refresh_token', refresh_token: login.identityToken, client_id: 'playgraph' }
      : undefined;
    if (!form) for (const [name, value] of Object.entries(asked)) url.searchParams.set(name, value);
    const headers = (): Record<string, string> =>
      form ? { 'content-type': 'application/x-www-form-urlencoded' } : { ...(basic && { authorization: basic }) };
    const body = form && new URLSearchParams(form).toString();
    return this.#client.send(
      { url, headers, body, isShort: true, redirect: (location, from) => this.#allowed(location, from) },
      async (response) => {
        // OAuth refuses a refresh token with 400.
        if ([400, 401, 403].includes(response.status)) throw this.#refusal(response.status);
        if (response.status !== 200) throw unexpected(response, 'token');
        const reply = objectIn((await bytesOf(response, LONGEST_TOKEN_REPLY)).toString()) ?? {};
        const token = textAt(reply, 'token') || textAt(reply, 'access_token');
        if (/^[!-~]+$/.test(token)) return `Bearer ${token}`;
        throw new PlaygraphError(`The token service ${url.host} gave no token. Tell the registry's administrator.`);
      },
    );
  }

  /** An address that the registry sends the client to. */
  #allowed(link: string, from: URL): URL {
    const url = URL.canParse(link, from.href) ? new URL(link, from) : undefined;
    if (url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url) && isLoopback(this.#base)))
      return url;
    throw new PlaygraphError(
      `${from.host} leads to ${url?.origin ?? 'no valid address'}, which was refused, since it is not HTTPS. Tell the registry's administrator.`,
    );
  }

  /** Registries answer alike for a repository that is missing and one that is private. */
  #refusal(status: number): PlaygraphError {
    const { registry, repository } = this.image;
    const { login, problems = [] } = this.#search ?? {};
    const orMissing = `or has no ${repository} (${status})`;
    if (login)
      return new PlaygraphError(
        `${registry} refused the login from ${login.from}, ${orMissing}. Check the name, or run podman login ${registry}.`,
      );
    if (!this.mayLogIn)
      return new PlaygraphError(
        `${registry} wants a login, ${orMissing}. Yours is not used for an image that the source's own config names. If you trust that file, give it with --config.`,
      );
    const found = problems.length > 0 ? ` None was found: ${problems.join(', and ')}.` : '';
    return new PlaygraphError(
      `${registry} wants a login, ${orMissing}.${found} Check the name, or run podman login ${registry}.`,
    );
  }
}

/** A server's own words are left out, since they may repeat the login. */
function unexpected({ url: { host }, status, waitMs }: HttpResponse, called: string): PlaygraphError {
  const when = waitMs > 0 ? `in ${Math.ceil(waitMs / 1000)} s` : 'later';
  if (status === 429)
    return new PlaygraphError(
      `${host} has a rate limit, which is used up (429). Try again ${when}; a login may raise it.`,
    );
  if (PASSING_STATUSES.includes(status))
    return new PlaygraphError(`${host} kept answering ${status} for the ${called}. Try again ${when}.`);
  return new PlaygraphError(`${host} answered ${status} for the ${called}. Check the name, or tell its administrator.`);
}

/** The parameters of the Bearer challenge, which may stand among others in the header. */
function bearerParameters(header: string): Partial<Record<string, string>> {
  const parameters = new Map<string, string>();
  let scheme = '';
  for (const [, word = '', quoted, plain] of header.matchAll(
    /([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g,
  )) {
    const value = quoted?.replace(/\\(.)/g, '$1') ?? plain;
    if (value === undefined) scheme = word.toLowerCase();
    else if (scheme === 'bearer') parameters.set(word.toLowerCase(), value);
  }
  return Object.fromEntries(parameters);
}

/** The CAs that podman and Docker trust for one registry. */
function authoritiesFor(registry: string, environment: Variables): string[] {
  return [containersFolder(environment), '/etc/containers', '/etc/docker']
    .map((folder) => join(folder, 'certs.d', registry))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => {
      try {
        const names = readdirSync(folder).filter((name) => name.endsWith('.crt'));
        return names.map((name) => readFileSync(join(folder, name), 'utf8'));
      } catch (error) {
        // Docker's folder is often for root alone, and podman passes over it too.
        if ((error as NodeJS.ErrnoException).code === 'EACCES') return [];
        throw new PlaygraphError(`Can't read the certificates in ${folder}: ${causeOf(error)}. Fix or remove them.`);
      }
    });
}
