// Some ids are unique only within one installation: every Proxmox cluster has a guest 100, and every vCenter a vm-42.
import { isObject, type Json, type JsonObject } from '../base/json.js';
import { groupBy, remember, unique } from '../base/maps.js';
import { onDemand } from '../base/package.js';
import { withoutAliases } from '../calls/arguments/request.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Installation } from './shipped/format.js';
import { entriesFor, shippedFile } from './shipped/read-shipped.js';

const net = onDemand<typeof import('node:net')>('node:net');

/** The kinds of resource that a module counts by such ids. */
export interface LocalIds extends Installation {
  readonly kinds: readonly string[];
}

/** For each kind that a project has at several installations, their hosts. */
export type Installations = ReadonlyMap<string, readonly string[]>;

const LOCAL_IDS = new Map<string, LocalIds | undefined>();

export function localIdsOf(fqcn: string): LocalIds | undefined {
  return remember(LOCAL_IDS, fqcn, () => findLocalIds(fqcn));
}

function findLocalIds(fqcn: string): LocalIds | undefined {
  const [collection] = splitFqcn(fqcn);
  const { installation, kinds, extends: base = collection } = shippedFile(collection);
  const local = entriesFor(fqcn, ({ queries }) => queries)
    .flatMap(({ find }) => Object.keys(find))
    .filter((kind) => kinds?.[kind]?.local);
  const own = kinds?.[local[0] ?? '']?.local;
  const within = own === true ? installation : own;
  return within && { ...within, kinds: unique(local).map((kind) => `${base}/${kind}`) };
}

/** The host in an address or URL. Undefined for one without, such as `qemu:///system`. */
export function hostOf(address: string): string | undefined {
  if (net().isIP(address)) return address;
  const url = address.includes('://') ? address : `https://${address}`;
  const host = URL.canParse(url) ? new URL(url).hostname : '';
  return host.toLowerCase().replace(/^\[|\]$|\.$/g, '') || undefined;
}

/** The host that a result's `invocation` names as the installation. */
export function installationIn({ invocation }: JsonObject, { options }: Installation): string | undefined {
  const at = (option: string): Json | undefined =>
    ['module_args', ...withoutAliases(option).split('.')].reduce<Json | undefined>(
      (value, key) => (isObject(value) ? value[key] : undefined),
      invocation,
    );
  const address = options.map(at).find((value) => typeof value === 'string');
  return address === undefined ? undefined : hostOf(address);
}

/**
 * The hosts that are different installations as far as their text shows, or none if they may all be one. A name and an
 * IP address may be one host, and so may `vc1` and `vc1.example.org`. `localhost` is whichever host runs the task.
 */
export function differentHosts(hosts: Iterable<string>): string[] {
  const all = unique([...hosts].filter((host) => host !== 'localhost')).sort();
  const formOf = (host: string): number | 'loopback' => (/^(127\.|::1$)/.test(host) ? 'loopback' : net().isIP(host));
  const longest = all.filter((host) => !all.some((other) => other.startsWith(`${host}.`)));
  return [...groupBy(longest, formOf).values()].find(({ length }) => length > 1) ?? [];
}

/** A name that holds a UUID is unique everywhere, whatever the shipped query would have gone by. */
export const holdsUuid = (name: string): boolean => /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/i.test(name);
