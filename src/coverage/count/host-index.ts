import { isIP } from 'node:net';
import type { DirectHost } from '../../awx/controller/hosts.js';
import { remember } from '../../base/maps.js';
import { redact } from '../../base/redact.js';
import type { AlsoHost } from './types.js';

const THIS_MACHINE = /^(localhost(\.localdomain)?|127(\.\d+){3}|::1|0\.0\.0\.0|)$/;

/** Finds the inventory host that a node looks like. */
export class HostIndex {
  readonly #byName = new Map<string, DirectHost>();
  readonly #byAddress = new Map<string, DirectHost>();
  /** The hosts whose names have a domain, by their first label. */
  readonly #byShortName = new Map<string, DirectHost>();
  readonly #addressed = new Set<string>();

  constructor(hosts: readonly DirectHost[]) {
    for (const host of hosts) {
      const [name, address] = [bare(host.name), bare(host.address)];
      if (host.address !== '' && host.address !== host.name) this.#addressed.add(`${host.inventory} ${host.name}`);
      if (THIS_MACHINE.test(name)) continue;
      remember(this.#byName, name, () => host);
      if (!THIS_MACHINE.test(address)) remember(this.#byAddress, address, () => host);
      if (shortNameOf(name) !== name) remember(this.#byShortName, shortNameOf(name), () => host);
    }
  }

  /** Whether the usage report knows a host by its `ansible_host`, and not by its name in the inventory. */
  goesByAddress(inventory: number | null, name: string): boolean {
    return this.#addressed.has(`${inventory} ${name}`);
  }

  /** @param texts A node's name, then the other names and the addresses in its facts. */
  match(texts: readonly string[]): Pick<AlsoHost, 'host' | 'by'> | undefined {
    for (const text of texts.map(bare)) {
      // `web1` may be `web1.example.org`, but that is not `web1.example.com`.
      const named = this.#byName.get(text) ?? this.#byShortName.get(text) ?? this.#byName.get(shortNameOf(text));
      const host = named ?? this.#byAddress.get(text);
      if (host) return { host: redact(host.name), by: named && !isIP(text) ? 'name' : 'address' };
    }
    return undefined;
  }
}

/** A host as it is compared: in lower case, and without a URL's scheme, port and path. */
function bare(text: string): string {
  const lower = text.trim().toLowerCase();
  const [, inBrackets, plain] = /^(?:\w+:\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d+)?\/?$/.exec(lower) ?? [];
  return inBrackets ?? plain ?? lower;
}

function shortNameOf(name: string): string {
  return isIP(name) ? name : (/^([\w-]+)(\.[\w-]+)+$/.exec(name)?.[1] ?? name);
}
