// Which playbooks reach some modules, roles or files, and by which calls.
import { memoized } from '../base/maps.js';
import type { CallSite, Definition, Unit } from '../calls/call.js';
import type { Calls } from '../calls/calls.js';
import { visitsFrom, type Reach } from '../calls/reach.js';
import { isGuarded } from '../calls/sure-steps.js';
import type { FileRead, Visit, VisitCall } from '../calls/visit.js';
import { heldBy, isType, type ContentItem } from '../content/content-item.js';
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
    const arrives = (
      isTaken: (unit: Unit, site: CallSite | Definition, possible: boolean | undefined) => boolean,
    ): boolean => {
      const next = (visit: Visit): VisitCall[] =>
        callsOf(visit).filter(({ site, call }) => isTaken(visit.unit, site, call.possible));
      const isEnd = (visit: Visit, { at, possible }: Ending): boolean => isTaken(visit.unit, at, possible);
      return [...visitsFrom(reach.startsOf(start), next)].some((visit) =>
        onWays.get(visit)?.some((end) => isEnd(visit, end)),
      );
    };
    const possible = !arrives((_, __, isGuess) => !isGuess);
    const conditional = !possible && !arrives((unit, site, isGuess) => !isGuess && !maySkip(unit, site));
    ways.playbooks.set(start, { possible, conditional });
  }
  return ways;
}
