import type { ControllerClient } from '../../awx/controller/client.js';
import { shown, textIn } from '../../awx/controller/fields.js';
import type { StoredRows } from '../../awx/controller/stored-rows.js';
import { unlessRefusal } from '../../awx/controller/transport.js';
import type { Audit, Audits } from '../../awx/usage/audit-files.js';
import { isReadAsMissing } from '../../awx/usage/names.js';
import type { Period } from '../../awx/usage/period.js';
import { PlaygraphError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import { checkOf } from '../../coverage/count/check-jobs.js';
import { keptName } from '../../coverage/count/counted-job.js';
import type { JobFacts } from '../../coverage/count/node-count.js';
import type { JobRow } from '../../coverage/count/types.js';

/** What the files of metrics-utility say of one controller's jobs. */
export class AuditedJobs {
  /** The distinct names of the jobs that were asked for. */
  readonly names = new Set<string>();
  /** How many of those jobs the files do not reach. */
  beyond = 0;
  readonly #asked = new Set<number>();

  private constructor(private readonly parts: readonly Audit[]) {}

  /** Several controllers may ship to one folder, and each numbers its jobs from 1. */
  static async of(audits: Audits, client: ControllerClient): Promise<AuditedJobs> {
    const installs = [...audits.keys()].filter(Boolean);
    const ping = installs.length > 0 ? await client.getIfShown('ping/').catch(unlessRefusal(undefined)) : undefined;
    // A controller whose installer gave it no UUID shows one of zeros.
    const own = textIn(ping, 'install_uuid').replace(/^[0-]+$/, '');
    if (own === '' ? installs.length > 1 : installs.length > 0 && !installs.includes(own))
      throw new PlaygraphError(
        `The files of --audit are from the installation ${installs.map(shown).join(' and ')}, and ${client.host} ${own ? `is ${own}` : 'does not say which it is'}. Give only its own.`,
      );
    return new AuditedJobs([...audits].flatMap(([install, audit]) => (own && install && install !== own ? [] : audit)));
  }

  /** Undefined for a job that ended at a time which the files do not reach. */
  namesOf({ id, finished }: Pick<JobFacts, 'id' | 'finished'>): Set<string> | undefined {
    this.#asked.add(id);
    const time = Date.parse(finished);
    const isReached = ({ jobs, spans }: Audit): boolean =>
      jobs.has(id) || spans.some(([start, end]) => time >= start && time < end);
    if (!this.parts.some(isReached)) return void this.beyond++;
    const names = new Set(this.parts.flatMap(({ jobs }) => Array.from(jobs.get(id)?.names ?? [], keptName)));
    for (const name of names) if (!isReadAsMissing(name)) this.names.add(name);
    return names;
  }

  /** The jobs that stored rows in the period, and of which the controller knows nothing. */
  async unknownJobs({ start, end }: Period, rows: StoredRows): Promise<JobRow[]> {
    const all = new Map(this.parts.flatMap(({ jobs }) => [...jobs]));
    const others = [...all].filter(([id, { stored }]) => !this.#asked.has(id) && stored >= start && stored < end);
    // A job that it does know ended just before the period.
    const known = await rows.existing(others.map(([id]) => id));
    return others
      .filter(([id]) => !known?.has(id))
      .map(([id, { template, organization, stored }]) => {
        const finished = new Date(stored).toISOString();
        const extra = [...(this.namesOf({ id, finished }) ?? [])].sort(compareText);
        return {
          id,
          template: shown(template),
          organization: organization && shown(organization),
          finished,
          nodes: 0,
          afterCover: 0,
          storedNothing: null,
          unread: ['The controller does not list it, so its events could not be read.'],
          ...checkOf('job-unknown', { hasOthers: true, extra }),
        };
      });
  }
}
