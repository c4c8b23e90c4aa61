// `controller --count`: replays the jobs of a period, checks each against the controller, and counts the nodes.
import { withController } from '../../awx/controller/client.js';
import { readSwitches } from '../../awx/controller/counting.js';
import { readFinishedJobs } from '../../awx/controller/finished-jobs.js';
import { AT_ONCE } from '../../awx/controller/read-api.js';
import { readAuditFiles } from '../../awx/usage/audit-files.js';
import { periodOf } from '../../awx/usage/period.js';
import { environmentWithoutLogin } from '../../base/controller-login.js';
import { checkContextOf } from '../../coverage/count/check-jobs.js';
import type { ListedNode } from '../../coverage/count/node-count.js';
import type { NodeCount } from '../../coverage/count/types.js';
import type { ProjectSettings } from '../../project/settings.js';
import { Workers } from '../batch/workers.js';
import { Checkouts } from '../controller/checkouts.js';
import { settingsOf } from '../options.js';
import { AuditedJobs } from './audited-jobs.js';
import { CountRun, type CountRequest, type CountSetting } from './count-run.js';
import { jobGroupsOf } from './job-sources.js';

export interface CountOptions {
  /** Also replay the jobs of a period, count their nodes, and check them against what the controller stored. */
  readonly count?: boolean;
  /** The period's first day in UTC, as `2026-11-01`. By default it has 30 days. */
  readonly since?: string;
  /** Its last day. By default today. */
  readonly until?: string;
  /** Check against these instead: metrics-utility's tarballs, folders of them, or the CSV file in them. */
  readonly audit?: readonly string[];
}

const FETCHES_PER_PROCESS = 50;

export async function readCountRequest(
  { since, until, audit }: CountOptions,
  host: string | undefined,
  { limits, warn, progress }: ProjectSettings,
): Promise<CountRequest> {
  const period = periodOf(since ?? undefined, until ?? undefined);
  const audits = audit?.length ? await readAuditFiles(audit, limits) : undefined;
  return withController(host, warn, async (client) => ({
    host,
    period,
    audited: audits && (await AuditedJobs.of(audits, client)),
    jobs: await readFinishedJobs(client, period, progress),
  }));
}

export function countNodes(
  request: CountRequest,
  setting: CountSetting,
): Promise<{ count: NodeCount; nodes: ListedNode[] }> {
  // The connection's warnings have been given.
  const quiet = (): void => {};
  return withController(request.host, quiet, async (client) => {
    const { period, jobs, audited } = request;
    const { shared, images, settings, seconds } = setting;
    const groups = jobGroupsOf(jobs, setting.projects);
    const origins = groups.flatMap(({ source: { origin } }) => (typeof origin === 'string' ? [] : origin));
    const workers = new Workers(seconds, FETCHES_PER_PROCESS, environmentWithoutLogin());
    const checkouts = new Checkouts(origins, settings, workers);
    const isolated = { ...settingsOf('batch', { ...shared, isolated: true, onWarning: quiet }), pulls: settings.pulls };
    const context = checkContextOf(client, await readSwitches(client));
    const limit = (await import('p-limit')).default(AT_ONCE);
    const run = new CountRun(request, setting, client, context, limit);
    try {
      for (const group of groups) await run.addGroup(group, { checkouts, images, settings: isolated });
    } finally {
      limit.clearQueue();
      await workers.close();
      checkouts.close();
    }
    await run.addUnlisted();
    const { count, nodes } = await run.counter.finish(period);
    return { count: { ...count, ...(audited && { stored: audited.names.size }) }, nodes };
  });
}
