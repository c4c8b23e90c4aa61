// Counts distinct names over many jobs, as metrics-utility does. The order of the jobs changes nothing.
import { isReadAsMissing } from '../../awx/usage/names.js';
import { remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { onlyLists } from '../../queries/counting.js';
import type { CountedNode } from './counted-job.js';
import type { NodeFigures } from './types.js';

export type When = keyof NodeFigures;
export const WHENS = ['now', 'afterCover'] as const;

/** All that the period's jobs show of one node. */
export interface NodeHistory {
  readonly name: string;
  jobs: number;
  changed: boolean;
  isOnlyListed: boolean;
  firstDay: string;
  lastDay: string;
  aliases: readonly string[];
  /** A set would take many times the memory, and a node is in few groups. */
  readonly groups: Group[];
}

/** A row of one of the breakdowns. */
export interface Group extends Record<When, number> {
  readonly by: 'type' | 'organization' | 'template' | 'module' | 'day';
  /** The day and the type for `day`, the id, name and organization for `template`, and else one name. */
  readonly key: readonly (string | number | null)[];
}

export interface TalliedJob {
  readonly day: string;
  readonly organization: string | null;
  readonly template: Group['key'];
}

export class Tally {
  readonly nodes: Record<When, Map<string, NodeHistory>> = { now: new Map(), afterCover: new Map() };
  /** The names that the usage report reads as missing. */
  readonly unreadable = new Set<string>();
  readonly #groups = new Map<string, Group>();
  readonly #lists = new Map<string, boolean>();

  add({ day, organization, template }: TalliedJob, when: When, nodes: readonly CountedNode[]): void {
    const ofJob = [this.group('organization', organization), this.group('template', ...template)];
    const ofKind = new Map<string, Group[]>();
    for (const { name, type, modules, changed, aliases } of nodes) {
      if (isReadAsMissing(name)) {
        this.unreadable.add(name);
        continue;
      }
      const node = remember(this.nodes[when], name, () => newHistory(name, day));
      node.jobs++;
      node.changed ||= changed;
      node.isOnlyListed &&= !changed && modules.every((each) => remember(this.#lists, each, () => onlyLists(each)));
      if (day < node.firstDay) node.firstDay = day;
      if (day > node.lastDay) node.lastDay = day;
      if (aliases.some((alias) => !node.aliases.includes(alias)))
        node.aliases = [...new Set([...node.aliases, ...aliases])].sort(compareText);
      const groups = remember(ofKind, `${type} ${modules.join()}`, () => [
        ...ofJob,
        this.group('type', type),
        this.group('day', day, type),
        ...modules.map((module) => this.group('module', module)),
      ]);
      for (const group of groups) {
        if (node.groups.includes(group)) continue;
        node.groups.push(group);
        group[when]++;
      }
    }
  }

  group(by: Group['by'], ...key: Group['key']): Group {
    return remember(this.#groups, JSON.stringify([by, key]), () => ({ by, key, now: 0, afterCover: 0 }));
  }

  /** Those with most nodes first. */
  groupsBy(by: Group['by']): Group[] {
    return [...this.#groups]
      .filter(([, group]) => group.by === by)
      .sort(([one, a], [other, b]) => b.afterCover - a.afterCover || b.now - a.now || compareText(one, other))
      .map(([, group]) => group);
  }

  figuresOf(isMeant: (node: NodeHistory) => boolean): NodeFigures {
    const count = (when: When): number => [...this.nodes[when].values()].filter(isMeant).length;
    return { now: count('now'), afterCover: count('afterCover') };
  }

  /** Each name once, by name, with its history after `cover` only if no job counts it now. */
  all(): NodeHistory[] {
    const byName = new Map([...this.nodes.afterCover, ...this.nodes.now]);
    return [...byName.values()].sort((a, b) => compareText(a.name, b.name));
  }
}

function newHistory(name: string, day: string): NodeHistory {
  return {
    name,
    jobs: 0,
    changed: false,
    isOnlyListed: true,
    firstDay: day,
    lastDay: day,
    aliases: [],
    groups: [],
  };
}
