import { readFileSync } from 'node:fs';
import { causeOf, PlaygraphError } from '../errors.js';
import { noteRead } from '../reads.js';
import type { Variables } from './proxy.js';

/** How to talk to one server, and to those that it sends the client on to. */
export interface HttpSettings {
  /** The variables that choose the proxy. */
  readonly proxies: Variables;
  readonly verifies: boolean;
  /** Certificates to trust beside Node's own. */
  readonly authorities: readonly string[];
  /** How long a server may be silent. */
  readonly timeoutMs: number;
  readonly retries: number;
  /** The longest `Retry-After` that is waited for. */
  readonly longestWaitMs: number;
  /** What the user would change to mend the address and the time limit, and what to do about a server without TLS. */
  readonly names: { readonly address: string; readonly timeout: string; readonly withoutTls: string };
}

const AUTHORITIES = ['NODE_EXTRA_CA_CERTS', 'REQUESTS_CA_BUNDLE', 'SSL_CERT_FILE'];

/** The private CAs that Node, Python or OpenSSL were told to trust. */
export function authoritiesIn(environment: Variables): string[] {
  return AUTHORITIES.flatMap((name) => {
    const path = environment[name];
    if (!path) return [];
    noteRead('content', path);
    try {
      return readFileSync(path, 'utf8');
    } catch (error) {
      throw new PlaygraphError(`Can't read ${path}, which ${name} names: ${causeOf(error)}. Check the path.`);
    }
  });
}

export function timeoutMsIn(environment: Variables, name: string, defaultSeconds: number): number {
  const seconds = Number(environment[name] || defaultSeconds);
  if (!(seconds > 0 && seconds < 1e6))
    throw new PlaygraphError(`${name} is not a valid time. Give a number of seconds above 0.`);
  return Math.ceil(seconds * 1000);
}
