import { shown } from '../../awx/controller/fields.js';
import type { FinishedJob } from '../../awx/controller/finished-jobs.js';
import { looksLikeNumber } from '../../awx/usage/names.js';
import type { Period } from '../../awx/usage/period.js';
import { groupBy, remember, unique } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { countNotes, nothingStoredInWords } from '../../report/sentences/counts.js';
import { storedBy, type CountedNode, type Replay } from './counted-job.js';
import type { HostIndex } from './host-index.js';
import { Tally, WHENS, type Group, type NodeHistory } from './tally.js';
import type { AlsoHost, JobCheck, JobRow, NodeCount, NodeFigures } from './types.js';

export type JobFacts = Pick<FinishedJob, 'id' | 'name' | 'templateId' | 'organization' | 'inventory' | 'finished'>;

/** A row of the list of nodes. */
export interface ListedNode extends NodeHistory {
  readonly isNow: boolean;
  readonly isAfterCover: boolean;
  readonly host: string | undefined;
}

/** Gathers the replays of a period's jobs into the count. It keeps one row of each job, and none of its nodes. */
export class NodeCounter {
  readonly #tally = new Tally();
  readonly #jobs: JobRow[] = [];
  readonly #jobsOf = new Map<Group, number>();
  readonly #uncounted = new Map<string, { module: string; reason: string; jobs: number }>();
  readonly #notes = new Set<string>();
  readonly #stopReport = new Set<string>();
  readonly #merged = new Set<string>();

  /**
   * @param templateNames The names that the templates have now, by their ids.
   * @param hosts Is asked only if there is a node.
   */
  constructor(
    private readonly templateNames: ReadonlyMap<number | null, string>,
    private readonly hosts: () => Promise<HostIndex>,
  ) {}

  async add(job: JobFacts, replay: Replay, check: JobCheck): Promise<void> {
    const { now, afterCover = now, ownHosts, unread } = replay;
    const [name, organization] = [shown(job.name), job.organization && shown(job.organization)];
    const template = [job.templateId, shown(this.templateNames.get(job.templateId) ?? name), organization];
    // The report makes one row of a job's host and its node of the same name, and takes that for a direct host.
    const hosts = ownHosts.length > 0 ? await this.hosts() : undefined;
    const merged = new Set(ownHosts.filter((host) => !hosts?.goesByAddress(job.inventory, host)));
    const isApart = (node: CountedNode): boolean => !merged.has(node.name);
    for (const host of merged) this.#merged.add(host);
    const outcomes = { now, afterCover };
    for (const when of WHENS)
      this.#tally.add(
        { day: job.finished.slice(0, 10), organization, template },
        when,
        storedBy(outcomes[when]).filter(isApart),
      );
    const group = this.#tally.group('template', ...template);
    this.#jobsOf.set(group, (this.#jobsOf.get(group) ?? 0) + 1);
    this.#noteLosses(replay);
    this.addRow({
      id: job.id,
      template: String(template[1]),
      organization,
      finished: job.finished,
      nodes: storedBy(now).length,
      afterCover: storedBy(afterCover).length,
      storedNothing: unread.length > 0 ? null : nothingStoredInWords(now),
      unread: unread.map(({ message }) => message),
      ...check,
    });
  }

  /** A job that has no replay. */
  addRow(row: JobRow): void {
    this.#jobs.push(row);
  }

  note(text: string): void {
    this.#notes.add(text);
  }

  async finish({ since, until }: Period): Promise<{ count: NodeCount; nodes: ListedNode[] }> {
    const tally = this.#tally;
    const all = tally.all();
    const hosts = all.length > 0 ? await this.hosts() : undefined;
    const alsoHosts = all.flatMap(({ name, aliases }): AlsoHost[] => {
      const found = hosts?.match([name, ...aliases]);
      return found
        ? [{ name, ...found, now: tally.nodes.now.has(name), afterCover: tally.nodes.afterCover.has(name) }]
        : [];
    });
    const rows = <T>(by: Group['by'], named: (group: Group) => T): (T & NodeFigures)[] =>
      tally.groupsBy(by).map((group) => ({ ...named(group), now: group.now, afterCover: group.afterCover }));
    const gained = [...tally.nodes.afterCover.values()].filter(({ name }) => !tally.nodes.now.has(name));
    const gains = groupBy(
      gained.flatMap(({ groups }) => groups.filter(({ by }) => by === 'module')),
      (group) => group,
    );
    const count: NodeCount = {
      period: { since, until },
      ...tally.figuresOf(() => true),
      isLowerBound: this.#jobs.some(({ unread }) => unread.length > 0),
      byType: rows('type', ({ key: [type] }) => ({ type: String(type) })),
      byOrganization: rows('organization', ({ key: [name] }) => ({ organization: name as string | null })),
      byTemplate: rows('template', (group) => ({
        template: String(group.key[1]),
        id: group.key[0] as number | null,
        organization: group.key[2] as string | null,
        jobs: this.#jobsOf.get(group) ?? 0,
      })),
      byModule: rows('module', (group) => ({ module: String(group.key[0]), gain: gains.get(group)?.length ?? 0 })),
      byDay: rows('day', ({ key: [day, type] }) => ({ day: String(day), type: String(type) })).sort((a, b) =>
        compareText(a.day, b.day),
      ),
      onlyListed: tally.figuresOf(({ isOnlyListed }) => isOnlyListed),
      neverChanged: tally.figuresOf(({ changed }) => !changed),
      inOneJob: tally.figuresOf(({ jobs }) => jobs === 1),
      alsoHosts,
      uncounted: [...this.#uncounted]
        .sort(([one, a], [other, b]) => b.jobs - a.jobs || compareText(one, other))
        .map(([, row]) => row),
      notes: [
        ...countNotes({
          unreadable: [...tally.unreadable].sort(compareText),
          numbers: all.map(({ name }) => name).filter(looksLikeNumber),
          merged: [...this.#merged].sort(compareText),
          stopReport: [...this.#stopReport].sort(compareText),
          dropped: all.filter(({ name }) => !tally.nodes.afterCover.has(name)).length,
        }),
        ...[...this.#notes].sort(compareText),
      ],
      jobs: this.#jobs.sort((a, b) => a.id - b.id),
    };
    const hostOf = new Map(alsoHosts.map(({ name, host }) => [name, host]));
    const nodes = all.map((node) => ({
      ...node,
      isNow: tally.nodes.now.has(node.name),
      isAfterCover: tally.nodes.afterCover.has(node.name),
      host: hostOf.get(node.name),
    }));
    return { count, nodes };
  }

  #noteLosses({ now, afterCover = now, notes }: Replay): void {
    for (const text of notes) this.note(text);
    for (const { module, consequence } of now.lost ? [] : now.losses)
      if (consequence === 'report-lost' && module) this.#stopReport.add(module);
    const counted = new Set(afterCover.nodes.flatMap(({ modules }) => modules));
    const keys = afterCover.losses.flatMap(({ module, reason }) =>
      module && !counted.has(module) ? `${module} ${reason}` : [],
    );
    for (const key of unique(keys)) {
      const [module = '', reason = ''] = key.split(/ (?=\S+$)/);
      remember(this.#uncounted, key, () => ({ module, reason, jobs: 0 })).jobs++;
    }
  }
}
