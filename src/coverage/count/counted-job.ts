// What is kept of a job's replay: its nodes, and nothing else of any result.
import { deviceTypeOf } from '../../base/device-types.js';
import { isObject } from '../../base/json.js';
import { unique } from '../../base/maps.js';
import { redact } from '../../base/redact.js';
import type { WrittenCollection } from '../../queries/written/identify.js';
import { digestOf } from '../../source/source-list.js';
import type { Loss, ReplayedJob } from '../replay/losses.js';
import { shownRow } from '../replay/nodes-report.js';

export interface CountedNode {
  readonly name: string;
  readonly type: string;
  readonly modules: readonly string[];
  /** Whether a result that gave it said `changed`. */
  readonly changed: boolean;
  /** The other names and the addresses in its facts. */
  readonly aliases: readonly string[];
}

export type BriefLoss = Pick<Loss, 'reason' | 'module' | 'consequence'>;

/** What one set of queries makes of a job's events. */
export interface JobOutcome {
  /** If the job is lost, these are the nodes that were at stake. */
  readonly nodes: readonly CountedNode[];
  /** Why AWX stores none of them. */
  readonly lost: Pick<Loss, 'reason' | 'message'> | null;
  readonly losses: readonly BriefLoss[];
}

export const NO_OUTCOME: JobOutcome = { nodes: [], lost: null, losses: [] };

/** Something that a replay had to go without. */
export interface Unread {
  readonly what: 'events' | 'project' | 'image' | 'collection' | 'result';
  readonly message: string;
}

export interface Replay {
  readonly now: JobOutcome;
  /** Left out if it is the same. */
  readonly afterCover?: JobOutcome;
  /** The collection that `cover` wrote, as the job should have seen it. */
  readonly written: WrittenCollection | null;
  readonly unread: readonly Unread[];
  /** The nodes that have the name of a host on which this job ran. */
  readonly ownHosts: readonly string[];
  /** What stood in for the job's own content. */
  readonly notes: readonly string[];
}

const NAMING_KEY = /name|host|fqdn|dns|addr|(^|_)ip(v[46])?s?($|_)|url/i;
const HIDDEN_PART = ' [secret ';

export function outcomeOf(job: ReplayedJob): JobOutcome {
  const { losses, isLost } = job;
  const nodes = job.rows.map((row): CountedNode => {
    const { canonical_facts: identity, facts } = shownRow(row, job.secrets.get(row.name) ?? []);
    const naming = [identity, facts].flatMap((each) => Object.entries(isObject(each) ? each : {}));
    const type = deviceTypeOf(facts);
    return {
      name: keptName(row.name),
      // The usage report takes these two for no value.
      type: type && type !== 'NA' ? type : 'unknown',
      modules: row.events,
      changed: job.changed.has(row),
      aliases: unique(
        naming.flatMap(([key, value]) =>
          typeof value === 'string' && value !== row.name && NAMING_KEY.test(key) ? value : [],
        ),
      ),
    };
  });
  const brief = losses.map(({ reason, module, consequence }) => ({ reason, module, consequence }));
  // In these two cases AWX has no query to run, so no fault of a query is the cause.
  const first = losses.find(({ reason }) => reason === 'listing-fails' || reason === 'job-unfinished') ?? losses[0];
  return {
    nodes,
    lost: isLost && first ? { reason: first.reason, message: first.message } : null,
    losses: [...new Map(brief.map((loss) => [JSON.stringify(loss), loss])).values()],
  };
}

/** The nodes that AWX stores. */
export const storedBy = ({ nodes, lost }: JobOutcome): readonly CountedNode[] => (lost ? [] : nodes);

/** A name without any password that it holds. Names that differ only in that stay apart, as they do in AWX. */
export function keptName(name: string): string {
  const shown = redact(name);
  return shown === name ? name : `${shown}${HIDDEN_PART}${digestOf(name).slice(0, 4)}]`;
}

export const isWholeName = (kept: string): boolean => !kept.includes(HIDDEN_PART);

/** What a job's losses show that its replay lacked. */
export function unreadIn(job: ReplayedJob): Unread[] {
  const missing = job.losses.filter(({ reason }) => /^(collection|module)-missing$/.test(reason));
  const modules = unique(missing.flatMap(({ module }) => module ?? []));
  const tooLarge = job.losses.find(({ reason }) => reason === 'limit-exceeded');
  const message = `It ran ${modules.slice(0, 3).join(', ')}${modules.length > 3 ? ' and more' : ''}, which the given collections do not have. Give the image that it ran in, and add --install for its project's requirements.`;
  return [
    ...(modules.length > 0 ? [{ what: 'collection', message } as const] : []),
    ...(tooLarge ? [{ what: 'result', message: `${tooLarge.module}: ${tooLarge.message}` } as const] : []),
  ];
}
