import { remember } from '../base/maps.js';
import { compareText } from '../base/order.js';
import { textSearch } from '../base/wildcard-index.js';
import { matches, patternOfGlob, type Pattern } from '../base/wildcards.js';
import { isTemplate } from '../jinja/template.js';
import type { Inventory } from './inventory.js';

/** Who is in which group of an inventory that has been read. */
export class HostGroups {
  /** For each group and each host, the hosts that its name stands for. */
  readonly #members = new Map<string, Set<string>>();
  readonly #groups = new Map<string, ReadonlyMap<string, number>>();
  readonly #selections = new Map<string, ReadonlySet<string>>();
  readonly #parents: ReadonlyMap<string, readonly string[]>;
  readonly #search: (pattern: Pattern) => string[];

  constructor({ groups, variables }: Inventory) {
    const parents = new Map<string, string[]>();
    const direct = new Map<string, string[]>();
    const priorities = new Map<string, number>();
    for (const [name, { hosts, children }] of groups) {
      for (const child of children) remember(parents, child, () => []).push(name);
      for (const host of hosts) remember(direct, host, () => []).push(name);
    }
    for (const { name, target, value } of variables)
      if (name === 'ansible_group_priority' && target) remember(priorities, target.name, () => Number(value ?? 1));
    const orders = new Map<string, ReadonlyMap<string, number>>();
    for (const [host, own] of direct) {
      const order = remember(orders, own.join('\0'), () => orderOf(own, parents, priorities));
      this.#groups.set(host, order);
      for (const name of [host, ...order.keys()]) remember(this.#members, name, () => new Set<string>()).add(host);
    }
    this.#parents = parents;
    this.#search = textSearch([...this.#members.keys()], (name) => [name]);
  }

  /** A host's groups, each with its place from the weakest to the strongest. */
  groupsOf(host: string): ReadonlyMap<string, number> {
    return this.#groups.get(host) ?? new Map();
  }

  /** Some names, with the groups above those that they fit. */
  withParents(names: Iterable<Pattern>): Pattern[] {
    const all = new Set(names);
    for (const name of all)
      for (const [group, parents] of this.#parents)
        if (matches(name, group)) for (const parent of parents) all.add(parent);
    return [...all];
  }

  membersOf(name: string): ReadonlySet<string> {
    return this.#members.get(name) ?? new Set();
  }

  /** The hosts that a play's patterns choose. None where that can't be told. */
  select(patterns: readonly string[]): ReadonlySet<string> {
    return remember(this.#selections, patterns.join('\0'), () => {
      if (patterns.some((each) => isTemplate(each) || /[~[]/.test(each))) return new Set();
      const hostsOf = (term: string): string[] =>
        (term.includes('*') ? this.#search(patternOfGlob(term)) : [term]).flatMap((name) => [...this.membersOf(name)]);
      const terms = patterns.flatMap((each) => each.split(/[:,]/)).map((term) => term.trim());
      let chosen = terms.filter((term) => !/^[!&]/.test(term)).flatMap(hostsOf);
      for (const term of terms.filter((each) => /^[!&]/.test(each))) {
        const named = new Set(hostsOf(term.slice(1)));
        chosen = chosen.filter((host) => named.has(host) === term.startsWith('&'));
      }
      return new Set(chosen);
    });
  }
}

/** Some groups and all above them: by depth, then priority, then name. */
function orderOf(
  own: readonly string[],
  parents: ReadonlyMap<string, readonly string[]>,
  priorities: ReadonlyMap<string, number>,
): Map<string, number> {
  const depths = new Map<string, number>([['all', 0]]);
  // A group is entered, then left once its parents have their depths. One that is its own ancestor counts as 1 there.
  const stack = own.toReversed().map((name) => ({ name, isEntered: false }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    const above = parents.get(next.name) ?? [];
    if (next.isEntered)
      depths.set(next.name, 1 + above.reduce((deepest, name) => Math.max(deepest, depths.get(name) ?? 0), 0));
    if (next.isEntered || depths.has(next.name)) continue;
    depths.set(next.name, 1);
    stack.push({ name: next.name, isEntered: true });
    for (const name of above.toReversed()) stack.push({ name, isEntered: false });
  }
  const priority = (name: string): number => priorities.get(name) ?? 1;
  const sorted = [...depths].sort(([a, ofA], [b, ofB]) => ofA - ofB || priority(a) - priority(b) || compareText(a, b));
  return new Map(sorted.map(([name], place) => [name, place]));
}
