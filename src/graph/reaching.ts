// Which playbooks reach some modules, roles or files, and by which calls.
import { groupBy, memoized } from '../base/maps.js';
import type { CallSite, Definition, Unit } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { visitsFrom, type Reach } from '../calls/reach.js';
import { isGuarded } from '../calls/sure-steps.js';
import type { FileRead, Visit, VisitCall } from '../calls/visit.js';
import { heldBy, isType, type ContentItem } from '../content/content-item.js';
import { flagOf } from '../content/keywords.js';
import { argumentsOf } from '../content/module-args.js';
import type { Playbook } from '../content/playbook.js';
import type { Ending, Endings } from './endings.js';
import type { ReachingPlaybook } from './types.js';

/** All that lies on the ways. An edge is named by its two ends and its kind, and is true if it is only possible. */
export interface Ways {
  readonly playbooks: Map<Playbook, Omit<ReachingPlaybook, 'file'>>;
  readonly nodes: Set<string>;
  readonly edges: Map<string, boolean>;
  readonly reads: Set<FileRead>;
  /** The paths and modules that some playbook reaches. */
  readonly reached: Set<string>;
}

export const edgeNameOf = (source: string, target: string, kind: string): string => `${source}\0${target}\0${kind}`;

/** What holds each piece of a file or role, and whether that lists it where it runs only at times. */
const holdersIn = memoized((unit: Unit) => {
  const holders = new Map<ContentItem, { holder: ContentItem; isAside: boolean }>();
  const items = new Set<ContentItem>([unit]);
  for (const holder of items) {
    const sections = isType(holder, 'block') || isType(holder, 'play') ? holder.sections : [];
    const aside = new Set<unknown>(
      sections.flatMap(({ name, steps }) => (/^(rescue|handlers)$/.test(name) ? steps : [])),
    );
    for (const item of heldBy(holder)) {
      items.add(item);
      holders.set(item, { holder, isAside: aside.has(item) });
    }
  }
  return holders;
});

function* upwardsIn(unit: Unit, start: ContentItem): Generator<ContentItem> {
  for (let item: ContentItem | undefined = start; item; item = holdersIn(unit).get(item)?.holder) yield item;
}

/** The node that an item's edges leave. An entry of `roles` and an `import_playbook` have none of their own. */
const nodesAbove = (unit: Unit, item: ContentItem): Definition[] =>
  [...upwardsIn(unit, item)].filter((each) => 'id' in each);

function runsOnce({ site, call: { target } }: VisitCall): boolean {
  if (target.type !== 'role') return false;
  const allows = isType(site, 'task')
    ? (argumentsOf(site).get('allow_duplicates') ?? true)
    : target.metadata?.get('allow_duplicates');
  return flagOf(allows) !== true;
}

export function waysTo(calls: Calls, reach: Reach, endings: Endings): Ways {
  const ways: Ways = { playbooks: new Map(), nodes: new Set(), edges: new Map(), reads: new Set(), reached: new Set() };
  const connect = (source: string, target: string, kind: string, possible: boolean): void => {
    const name = edgeNameOf(source, target, kind);
    ways.edges.set(name, possible && ways.edges.get(name) !== false);
    ways.nodes.add(source).add(target);
  };
  const kept = new Set<unknown>();
  const keepAbove = (unit: Unit, item: ContentItem): Definition => {
    const [own = unit, ...above] = nodesAbove(unit, item);
    ways.nodes.add(own.id);
    above.reduce((held, holder) => (connect(holder.id, held.id, 'contains', false), holder), own);
    return own;
  };
  const maySkip = (unit: Unit, start: CallSite | Definition): boolean =>
    (isType(start, 'task') && calls.handlers.has(start)) ||
    [...upwardsIn(unit, start)].some((item) => isGuarded(item) || holdersIn(unit).get(item)?.isAside);

  const reaching = reach.to((visit, start, all) => {
    const { unit } = visit;
    const own = [...endings.ofVisit(visit), ...(unit.type === 'playbook' ? endings.ofPlaybook(unit, all) : [])];
    return own.filter(({ at }) => reach.keeps(at, start));
  });
  for (const [start, onWays] of reaching) {
    const callsOf = (visit: Visit): VisitCall[] => reach.callsOf(visit, start).filter((each) => onWays.has(each.visit));
    for (const [visit, ends] of onWays) {
      for (const each of callsOf(visit).filter((call) => kept.size < kept.add(call).size)) {
        const { target, kind, possible = false } = each.call;
        connect(keepAbove(visit.unit, each.site).id, target.id, kind, possible);
      }
      for (const { at, module, reads = [], target } of ends.filter((end) => kept.size < kept.add(end).size)) {
        keepAbove(visit.unit, at);
        if (module !== undefined) connect(at.id, `module:${module}`, 'module', false);
        for (const read of reads) ways.reads.add(read);
        if (start.type === 'playbook') ways.reached.add(target);
      }
    }
    if (start.type !== 'playbook') continue;
    /** The visits from which an ending is reached by calls that are all taken. */
    const arriving = (isTaken: (unit: Unit, site: CallSite | Definition, call?: VisitCall) => boolean): Set<Visit> => {
      const isEnd = ({ unit }: Visit, { at, possible }: Ending): boolean => !possible && isTaken(unit, at);
      const found = new Set(
        [...onWays].flatMap(([visit, ends]) => (ends.some((end) => isEnd(visit, end)) ? visit : [])),
      );
      const taken = [...onWays.keys()].flatMap((from) =>
        callsOf(from).flatMap((by) => (!by.call.possible && isTaken(from.unit, by.site, by) ? { from, by } : [])),
      );
      const callers = groupBy(taken, ({ by }) => by.visit);
      for (const visit of found) for (const { from } of callers.get(visit) ?? []) found.add(from);
      return found;
    };
    const hasStart = (visits: ReadonlySet<Visit>): boolean =>
      [...reach.startsOf(start)].some((visit) => visits.has(visit));
    const possible = !hasStart(arriving(() => true));
    const isSure = (): boolean => {
      const unguarded = arriving((unit, site) => !maySkip(unit, site));
      // Ansible skips a role that has run in the play, and it may have run with variables that lead elsewhere.
      const all = visitsFrom(reach.startsOf(start), (visit) => reach.callsOf(visit, start));
      const elsewhere = new Set([...all].flatMap((visit) => (unguarded.has(visit) ? [] : visit.unit)));
      const mayHaveRun = (by?: VisitCall): boolean => by !== undefined && runsOnce(by) && elsewhere.has(by.visit.unit);
      return hasStart(arriving((unit, site, by) => !maySkip(unit, site) && !mayHaveRun(by)));
    };
    const conditional = !possible && !isSure();
    ways.playbooks.set(start, { possible, conditional });
  }
  return ways;
}
