import type { ControllerClient } from './client.js';
import { asVariables, flagIn, numberIn, textIn } from './fields.js';
import { listOfAll, pagesOf } from './pages.js';

/** A host that AWX counts directly once a job runs on it. */
export interface DirectHost {
  readonly name: string;
  /** Its `ansible_host`, or empty. */
  readonly address: string;
  /** Null for a host that is known only from the host metrics. */
  readonly inventory: number | null;
}

/** The hosts of the inventories, and those that jobs ran on before they were taken out of one. */
export async function readDirectHosts(client: ControllerClient): Promise<DirectHost[]> {
  const inInventories = await listOfAll(pagesOf(client, 'hosts/', { isOptional: true }), (host) => ({
    name: textIn(host, 'name'),
    address: textIn(asVariables(host.variables), 'ansible_host'),
    inventory: numberIn(host, 'inventory') ?? null,
  }));
  const automated = await listOfAll(pagesOf(client, 'host_metrics/', { isOptional: true }), (metric) =>
    flagIn(metric, 'deleted') ? [] : [{ name: textIn(metric, 'hostname'), address: '', inventory: null }],
  );
  return [...inInventories, ...automated.flat()];
}
