// undici's own reading of these variables knows no networks and no proxy without a scheme, so the choice is made here.
import { BlockList, isIP } from 'node:net';
import { PlaygraphError } from '../errors.js';

export type Variables = Readonly<Record<string, string | undefined>>;

export interface HttpProxy {
  readonly url: URL;
  /** The variable that names it. */
  readonly variable: string;
}

/** The proxy that curl and Python would send this request to. */
export function proxyFor(target: URL, environment: Variables): HttpProxy | undefined {
  const firstSet = (...names: string[]): string =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => environment[name]?.trim()) ?? '';
  const variable = firstSet(`${target.protocol.slice(0, -1)}_proxy`, 'all_proxy');
  const value = environment[variable]?.trim();
  const exceptions = environment[firstSet('no_proxy')]?.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!value || exceptions.some((entry) => covers(entry, target))) return undefined;
  const text = value.includes('://') ? value : `http://${value}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new PlaygraphError(
      `The proxy for ${target.host} is not an http:// or https:// URL. Check ${variable}, or set NO_PROXY.`,
    );
  return { url: new URL(text), variable };
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** An entry is `*`, a domain with all below it, an address or a network. A domain or an address may have a port. */
function covers(entry: string, target: URL): boolean {
  if (entry === '*') return true;
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (target.port || (target.protocol === 'https:' ? '443' : '80'))) return false;
  const [host, pattern] = [bare(target.hostname), bare(name)];
  if (isIP(host)) return isInNetwork(host, pattern);
  return `.${host}`.endsWith(`.${pattern.replace(/^\*?\.?/, '')}`);
}

function bare(host: string): string {
  return host.replace(/[[\]]|\.$/g, '');
}

function isInNetwork(address: string, network: string): boolean {
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [start = '', bits = `${width}`] = network.split('/');
  if (isIP(start) !== isIP(address) || !/^\d+$/.test(bits) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(start, Number(bits), family);
  return list.check(address, family);
}
