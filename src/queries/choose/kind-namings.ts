// Every module of one kind of resource must give it the same name. This settles that name for the shipped kinds.
import type { Jq } from '../../awx/jq/run.js';
import { groupBy, remember } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { namingToAdopt } from '../compare/adopt-naming.js';
import { compareNodes, keepsNodes } from '../compare/compare-nodes.js';
import type { Comparison } from '../compare/compare-naming.js';
import { nodesGiven } from '../compare/nodes-given.js';
import { shippedModulesOf, type ShippedQuery } from '../shipped/shipped-query.js';
import { namingsWrittenIn, type Naming } from '../write-program.js';
import type { WrittenQuery } from '../written/entries.js';
import { keepsCase } from './overcounts.js';

/** How the query of `by` names a kind: as ours do, with a `naming` that ours adopt, or in a way that they can't. */
export interface KindNaming {
  readonly by?: string;
  readonly naming?: Naming;
  readonly isForeign?: boolean;
}

interface Sources {
  readonly jq: Jq;
  /** The written queries whose names hold. */
  readonly held: ReadonlyMap<string, WrittenQuery>;
  shipped(fqcn: string): ShippedQuery | undefined;
  /** How a collection's own query for a module stands to the shipped one. */
  compare(fqcn: string): Promise<Comparison | undefined>;
}

export class KindNamings {
  readonly #kinds = new Map<string, Promise<KindNaming | undefined>>();
  readonly #ofWritten = new Map<string, Promise<ReadonlyMap<string, Naming> | 'foreign' | undefined>>();

  constructor(private readonly sources: Sources) {}

  /** A user's query settles it, then a committed one, then the collections' own. With none, ours holds. */
  of(kind: string): Promise<KindNaming | undefined> {
    return remember(
      this.#kinds,
      kind,
      async () => (await this.#byWritten(kind, true)) ?? (await this.#byWritten(kind, false)) ?? this.#byTheirs(kind),
    );
  }

  /** A shipped query's text with the names that the others give, or the module whose query it can't follow. */
  async follow(shipped: ShippedQuery): Promise<{ program: string } | { foreign: string }> {
    const namings = new Map<string, Naming>();
    for (const kind of shipped.kinds) {
      const settled = await this.of(kind);
      if (settled?.isForeign) return { foreign: settled.by ?? '' };
      if (settled?.naming) namings.set(kind, settled.naming);
    }
    return { program: shipped.program(namings) };
  }

  async #byWritten(kind: string, isUsers: boolean): Promise<KindNaming | undefined> {
    const written = [...this.sources.held]
      .filter(([, { origin }]) => (origin === 'user') === isUsers)
      .sort(([a], [b]) => compareText(a, b));
    let foreign: KindNaming | undefined;
    for (const [by, { program }] of written) {
      const shipped = this.sources.shipped(by);
      if (!shipped?.kinds.includes(kind)) continue;
      if (!isUsers && (await keepsCase(this.sources.jq, program, shipped))) continue;
      const namings = await remember(this.#ofWritten, by, () => this.#namingsIn(program, shipped));
      if (namings === 'foreign') foreign ??= { by, isForeign: true };
      else if (namings) return { by, naming: namings.get(kind) };
    }
    return foreign;
  }

  /** The namings with which the shipped query gives a written one's nodes. Undefined if that gives none on the sample. */
  async #namingsIn(program: string, shipped: ShippedQuery): Promise<Map<string, Naming> | 'foreign' | undefined> {
    const { jq } = this.sources;
    const written = namingsWrittenIn(program);
    const recorded = new Map(shipped.kinds.flatMap((kind, at) => (written[at] ? [[kind, written[at]]] : [])));
    if (shipped.program(recorded) === program) return recorded;
    const { sample } = shipped;
    if ((await nodesGiven(jq, program, sample)).rows.length === 0) return undefined;
    for (const namings of [recorded, new Map<string, Naming>()]) {
      const ours = shipped.program(namings);
      // One may count more than the other, as long as they agree on the nodes that they share.
      if ((await keepsNodes(jq, program, ours, [sample])) || (await keepsNodes(jq, ours, program, [sample])))
        return namings;
    }
    const adopted = await namingToAdopt(jq, program, shipped, sample);
    if (adopted) return new Map(shipped.kinds.map((kind) => [kind, adopted]));
    return (await compareNodes(jq, program, shipped.program(), [sample])).lost ? 'foreign' : undefined;
  }

  /** A query that agrees with ours settles it, then the naming that most have. */
  async #byTheirs(kind: string): Promise<KindNaming | undefined> {
    const renamed: { by: string; naming: Naming }[] = [];
    let foreign: KindNaming | undefined;
    for (const by of shippedModulesOf(kind)) {
      const comparison = await this.sources.compare(by);
      if (comparison?.is === 'same') return { by };
      if (comparison?.is === 'renamed') renamed.push({ by, naming: comparison.naming });
      if (comparison?.is === 'other' && !comparison.instability) foreign ??= { by, isForeign: true };
    }
    const groups = [...groupBy(renamed, ({ naming }) => JSON.stringify(naming)).values()];
    return renamed.length === 0 ? foreign : (groups.find(({ length }) => length * 2 > renamed.length)?.[0] ?? {});
  }
}
