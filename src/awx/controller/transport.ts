import { gunzipSync } from 'node:zlib';
import { PlaygraphError } from '../../base/errors.js';
import { bytesOf, HttpClient, type HttpResponse } from '../../base/http/client.js';
import { causeOfFailure, PASSING_STATUSES } from '../../base/http/failure.js';
import { parseExactly } from '../exact-json.js';
import type { Connection } from './connection.js';

/** A reply, after redirects and retries. */
export interface HttpReply {
  readonly status: number;
  /** Undefined when it is not JSON. */
  readonly body: unknown;
}

/** Sends `GET` to one controller, and nothing to anyone else. */
export interface Transport extends AsyncDisposable {
  get(url: URL): Promise<HttpReply>;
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

export function openTransport({ base, authorization, http }: Connection): Transport {
  const client = new HttpClient(http);
  const headers = () => ({ authorization, accept: 'application/json', 'accept-encoding': 'gzip' });
  const redirect = (location: string, from: URL): URL => requireSameHost(from, location, 'A redirect');

  const read = async (response: HttpResponse): Promise<HttpReply> => {
    const { status, waitMs } = response;
    if (PASSING_STATUSES.includes(status) && waitMs > http.longestWaitMs)
      throw new ControllerRefusal(
        `${base.host} asks for a wait of ${Math.round(waitMs / 1000)} s (${status}). Try again then.`,
      );
    const text = await textOf(response);
    try {
      return { status, body: parseExactly(text) };
    } catch {
      // A reply that states no length ends where the connection was cut, and looks whole.
      if (status === 200 && /json/.test(response.header('content-type')) && /^\s*([{[]|$)/.test(text))
        throw response.failure({ kind: 'cut' });
      // A controller gives its refusals as JSON.
      if (response.mayBeOfProxy && status === 403)
        throw new ControllerRefusal(response.failure({ kind: 'proxy-refusal', status }).message);
      return { status, body: undefined };
    }
  };
  return {
    get: (url) => client.send({ url, headers, redirect, isShort: true }, read),
    [Symbol.asyncDispose]: () => client[Symbol.asyncDispose](),
  };
}

async function textOf(response: HttpResponse): Promise<string> {
  const bytes = await bytesOf(response);
  try {
    return (response.header('content-encoding') === 'gzip' ? gunzipSync(bytes) : bytes).toString();
  } catch (error) {
    throw response.failure(causeOfFailure(error));
  }
}

/** Another scheme or port is another host too. */
export function requireSameHost(base: URL, link: string, what: string): URL {
  const url = URL.canParse(link, base.href) ? new URL(link, base) : undefined;
  if (url?.origin === base.origin) return url;
  throw new ControllerRefusal(
    `${what} from ${base.origin} leads to another host, ${url?.origin ?? 'with no valid address'}, and was refused. If that is the controller, give it with --host.`,
  );
}
