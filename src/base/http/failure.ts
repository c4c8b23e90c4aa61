import { PlaygraphError } from '../errors.js';
import type { HttpProxy } from './proxy.js';
import type { HttpSettings } from './settings.js';

/** The statuses of a server that may answer better in a moment. */
export const PASSING_STATUSES = [429, 500, 502, 503, 504];

export type Cause =
  | { readonly kind: 'unknown-host' | 'no-lookup' | 'closed' | 'cut' | 'silent' | 'no-tls' | 'other-name' }
  | { readonly kind: 'untrusted' | 'other'; readonly detail: string }
  | { readonly kind: 'proxy-refusal'; readonly status: number };

const KINDS: readonly [RegExp, Exclude<Cause['kind'], 'proxy-refusal'>][] = [
  [/^ENOTFOUND$/, 'unknown-host'],
  [/^EAI_AGAIN$/, 'no-lookup'],
  [/^ECONNREFUSED$/, 'closed'],
  [/^(ECONNRESET|EPIPE|Z_BUF_ERROR|UND_ERR_(SOCKET|PRX_CONN|RES_CONTENT_LENGTH_MISMATCH))$|EOF_STATE$/, 'cut'],
  [/^(ETIMEDOUT|TimeoutError|UND_ERR_\w+_TIMEOUT)$/, 'silent'],
  [/^(EPROTO|ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG))$/, 'no-tls'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'other-name'],
  [/CERT|SIGNATURE|ISSUER/, 'untrusted'],
];

/** Classifies an error of undici or of Node's network code. */
export function causeOfFailure(error: unknown): Cause {
  const { code, name, message } = error as NodeJS.ErrnoException;
  // undici has the status with which a proxy refused only in its message.
  const status = /^Proxy .*\((\d{3})\)/.exec(message)?.[1];
  if (status) return { kind: 'proxy-refusal', status: Number(status) };
  const kind = KINDS.find(([pattern]) => pattern.test(typeof code === 'string' ? code : name))?.[1] ?? 'other';
  return { kind, detail: message.replace(/[;\n].*/s, '') || `${code}` };
}

/** A request got no whole reply from its server. */
export class HttpFailure extends PlaygraphError {
  constructor(
    readonly why: Cause,
    url: URL,
    proxy: HttpProxy | undefined,
    names: HttpSettings['names'],
  ) {
    super(
      (proxy && blameOn(proxy, why, url)) ??
        `Can't read ${url.host}${proxy ? ' through the proxy' : ''}: ${explain(why, names)}.`,
    );
  }

  get mayPass(): boolean {
    if (this.why.kind === 'proxy-refusal') return PASSING_STATUSES.includes(this.why.status);
    return ['no-lookup', 'closed', 'cut', 'silent'].includes(this.why.kind);
  }
}

/** With a proxy, that is the only host which this machine looks up and connects to. */
function blameOn({ url: { host }, variable }: HttpProxy, cause: Cause, target: URL): string | undefined {
  const proxy = `The proxy ${host}`;
  const orBypass = `or add ${target.hostname} to NO_PROXY`;
  switch (cause.kind) {
    case 'unknown-host':
    case 'no-lookup':
      return `${proxy} has a name that could not be looked up. Check ${variable}, ${orBypass}.`;
    case 'closed':
      return `${proxy} takes no connection. Check ${variable}, ${orBypass}.`;
    case 'proxy-refusal':
      if (cause.status === 407) return `${proxy} wants a login, or another one (407). Give it in ${variable}.`;
      return `${proxy} did not let the request through to ${target.host} (${cause.status}). Have it allow that host, ${orBypass}.`;
    default:
      return undefined;
  }
}

function explain(cause: Cause, { address, timeout, withoutTls }: HttpSettings['names']): string {
  switch (cause.kind) {
    case 'unknown-host':
      return `no host has that name. Check ${address}`;
    case 'no-lookup':
      return `its name could not be looked up. Check ${address} and the network`;
    case 'closed':
      return `nothing listens there. Check ${address}`;
    case 'cut':
      return 'the connection was cut each time. Try again later';
    case 'silent':
      return `it did not answer in time. Try again later, or raise ${timeout}`;
    case 'no-tls':
      return `it does not speak TLS. ${withoutTls}`;
    case 'other-name':
      return `its certificate is for another name. Check ${address}`;
    case 'untrusted':
      return `its certificate is not trusted (${cause.detail}). For a private CA, name its file in NODE_EXTRA_CA_CERTS`;
    case 'proxy-refusal':
      return `a proxy on the way refused the request (${cause.status}). Name it in HTTPS_PROXY or HTTP_PROXY`;
    case 'other':
      return `${cause.detail}. Check ${address}`;
  }
}
