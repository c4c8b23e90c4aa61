import type { LimitFunction } from 'p-limit';
import type { ControllerClient } from '../../awx/controller/client.js';
import { CountableEvents } from '../../awx/controller/countable-events.js';
import { shown } from '../../awx/controller/fields.js';
import type { FinishedJob } from '../../awx/controller/finished-jobs.js';
import { readDirectHosts } from '../../awx/controller/hosts.js';
import type { JobTemplate } from '../../awx/controller/job-template.js';
import { unlessRefusal } from '../../awx/controller/transport.js';
import { Jq } from '../../awx/jq/run.js';
import type { Period } from '../../awx/usage/period.js';
import { checkOf, isSettled, JobChecks, type CheckContext, type JobToCheck } from '../../coverage/count/check-jobs.js';
import { HostIndex } from '../../coverage/count/host-index.js';
import { NodeCounter } from '../../coverage/count/node-count.js';
import type { ProjectSettings } from '../../project/settings.js';
import { count as inWords } from '../../report/terminal.js';
import { digestOf } from '../../source/source-list.js';
import type { CurrentInputs } from '../batch/inputs.js';
import type { Images } from '../controller/images.js';
import type { SourceOptions } from '../options.js';
import type { AuditedJobs } from './audited-jobs.js';
import { openJobContent, type Fetchers, type JobContent } from './job-content.js';
import type { JobGroup } from './job-sources.js';
import { JobStore, type StoredJob } from './job-store.js';
import { JobReplays } from './replay-jobs.js';

/** The jobs to count. They are read before any template is scanned, so that a wrong option is refused at once. */
export interface CountRequest {
  readonly host: string | undefined;
  readonly period: Period;
  readonly jobs: readonly FinishedJob[];
  readonly audited: AuditedJobs | undefined;
}

/** What the count shares with the scans of the templates. */
export interface CountSetting {
  readonly output: string;
  readonly templates: readonly JobTemplate[];
  readonly projects: Readonly<Record<string, string>>;
  readonly shared: SourceOptions;
  readonly images: Images;
  readonly inputs: CurrentInputs;
  readonly settings: ProjectSettings;
  readonly seconds: number;
}

/** The nodes of this many jobs are held at once. */
const JOBS_AT_ONCE = 100;

/** Takes each job from an earlier run or from the controller, checks it, and adds it to the count. */
export class CountRun {
  readonly counter: NodeCounter;
  readonly #store: JobStore;
  readonly #events: CountableEvents;
  #hosts: Promise<HostIndex> | undefined;
  #done = 0;

  constructor(
    private readonly request: CountRequest,
    private readonly setting: CountSetting,
    private readonly client: ControllerClient,
    private readonly context: CheckContext,
    private readonly limit: LimitFunction,
  ) {
    const names = new Map(setting.templates.map(({ id, name }) => [id, name]));
    this.counter = new NodeCounter(names, () => (this.#hosts ??= this.#readHosts()));
    this.#store = new JobStore(setting.output);
    this.#events = new CountableEvents(client);
  }

  /** The group's content is fetched only if one of its jobs has not been read with it before. */
  async addGroup({ source, jobs }: JobGroup, fetchers: Fetchers): Promise<void> {
    const basis = this.#basisOf(source);
    await using jq = new Jq();
    let content: JobContent | undefined;
    let replays: JobReplays | undefined;
    try {
      for (let start = 0; start < jobs.length; start += JOBS_AT_ONCE) {
        this.setting.settings.progress(`Counting nodes: ${this.#done} of ${this.request.jobs.length} jobs`);
        const some = jobs.slice(start, start + JOBS_AT_ONCE);
        const stored = new Map(some.map((job) => [job, this.#store.find(job)]));
        const unread = some.filter((job) => stored.get(job)?.basis !== basis);
        if (unread.length > 0) {
          content ??= await openJobContent(source, fetchers);
          replays ??= new JobReplays(content, jq, this.#events, this.limit);
          for (const [index, { replay, isFinal }] of (await replays.of(unread)).entries()) {
            const job = unread[index] as FinishedJob;
            stored.set(job, this.#renewed(job, { basis: isFinal ? basis : null, replay }, stored.get(job)));
          }
        }
        await this.#checkAndCount([...stored.values()] as StoredJob[], new Set(unread.map(({ id }) => id)));
        this.#done += some.length;
      }
    } finally {
      content?.[Symbol.dispose]();
      if (typeof source.origin !== 'string') fetchers.checkouts.release(source.origin);
    }
  }

  /** A job that has been cleaned up since it was read still had its nodes. */
  async addUnlisted(): Promise<void> {
    const { period, jobs, audited } = this.request;
    let kept = 0;
    for (const stored of this.#store.others(this.client.host, period, new Set(jobs.map(({ id }) => id)))) {
      await this.#checkAndCount([{ ...stored, check: stored.check ?? checkOf('job-deleted') }], new Set());
      kept++;
    }
    if (kept > 0)
      this.counter.note(
        `The count includes ${inWords(kept, 'job')} that an earlier run read and that the controller no longer lists.`,
      );
    for (const row of (await audited?.unknownJobs(period, this.context.rows)) ?? []) this.counter.addRow(row);
    if (audited?.beyond)
      this.counter.note(
        `The files of --audit do not reach the time at which ${inWords(audited.beyond, 'job')} ended, so the controller was asked instead.`,
      );
  }

  #renewed(job: FinishedJob, read: Pick<StoredJob, 'basis' | 'replay'>, earlier: StoredJob | undefined): StoredJob {
    const { id, name, templateId, organization, inventory, finished } = job;
    const predictionOf = ({ now, written, unread }: StoredJob['replay']): string =>
      JSON.stringify([now.nodes.map((node) => node.name), now.lost?.reason, written, unread]);
    const stands = earlier && predictionOf(earlier.replay) === predictionOf(read.replay);
    return {
      format: 'playgraph-job',
      version: 1,
      controller: this.client.host,
      job: {
        id,
        name: shown(name),
        templateId,
        organization: organization && shown(organization),
        inventory,
        finished,
      },
      ...read,
      check: stands ? earlier.check : null,
    };
  }

  async #checkAndCount(jobs: readonly StoredJob[], renewed: ReadonlySet<number>): Promise<void> {
    const toCheck = ({ job, replay }: StoredJob): JobToCheck => ({ ...replay, id: job.id, finished: job.finished });
    const checks = new JobChecks(jobs.map(toCheck), this.context);
    const add = async (stored: StoredJob): Promise<void> => {
      const audited = this.request.audited?.namesOf(stored.job);
      const check = audited
        ? await checks.compare(toCheck(stored), audited)
        : (stored.check ?? (await checks.ask(toCheck(stored))));
      const kept = audited || !isSettled(check) ? stored.check : check;
      if (renewed.has(stored.job.id) || kept !== stored.check) this.#store.put({ ...stored, check: kept });
      await this.counter.add(stored.job, stored.replay, check);
    };
    await Promise.all(jobs.map((stored) => this.limit(add, stored)));
  }

  /** An image in a registry goes by its name alone: what its tag meant on the day is nearer to the job than what it means later. */
  #basisOf({ origin, environment }: JobGroup['source']): string {
    const { shared, images, inputs } = this.setting;
    const { config, samples, externalQueries = [], ansibleCore, install, limits } = shared;
    const folder = typeof origin === 'string' || origin.isRepository ? undefined : origin.source;
    return digestOf([
      inputs.contextOf(undefined).setting,
      typeof origin === 'string'
        ? origin
        : [origin.revision || [shown(origin.source), origin.ref], origin.tracksSubmodules],
      [folder, config, samples, ...externalQueries].map((path) => path && inputs.digestOfTree(path)),
      [ansibleCore, Boolean(install), limits],
      [environment, images.stampWithoutRegistries({ environment })],
    ]);
  }

  async #readHosts(): Promise<HostIndex> {
    const hosts = await readDirectHosts(this.client).catch(unlessRefusal<string>(({ message }) => message));
    if (typeof hosts === 'string') this.counter.note(`No node was compared with the inventories' hosts. ${hosts}`);
    else if (hosts.length === 0)
      this.counter.note('The login sees no inventory host, so no node was compared with one.');
    return new HostIndex(typeof hosts === 'string' ? [] : hosts);
  }
}
