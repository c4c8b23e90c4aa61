import type { QuerySet } from '../../awx/match-query.js';
import type { Collection } from '../../catalog/collection.js';
import { compareQuery } from '../compare/compare-query.js';
import type { Probe } from '../probe/probe.js';
import { lacksItsInvocation } from '../shipped/needs-invocation.js';
import { shippedQuery } from '../shipped/shipped-query.js';
import type { Naming } from '../write-program.js';
import type { DraftTools } from './draft-modules.js';

/** The queries that `generate` does not have to draft. */
interface QueriesAtHand {
  /** The query that a module has, unless it is broken. */
  readonly working: (fqcn: string) => Promise<string | undefined>;
  /** Those of ours that fit the version, and can name their resources as the working ones do. */
  readonly shipped: ReadonlyMap<string, string>;
  /** The modules for which ours would find nothing on this release. */
  readonly wantInvocation: ReadonlySet<string>;
}

export async function queriesAtHand(
  { project, jq, prober }: DraftTools,
  { version }: Collection,
  modules: readonly string[],
  served: readonly QuerySet[],
): Promise<QueriesAtHand> {
  const { rootScope: scope } = project.catalog;
  const programOf = (fqcn: string): string | undefined => served.map((each) => each.find(fqcn)?.program).find(Boolean);
  const probe = (program: string, fqcn: string): Promise<Probe> =>
    prober.probe(program, scope.resolve(fqcn), scope.collections);
  const fitting = modules.flatMap((fqcn) => {
    const ours = shippedQuery(fqcn, version);
    return ours?.fits ? { fqcn, ours } : [];
  });

  const [broken, foreign, namings] = [new Set<string>(), new Set<string>(), new Map<string, Naming>()];
  const [agreed, wantInvocation] = [new Set<string>(), new Set<string>()];
  for (const { fqcn, ours } of fitting) {
    if (await lacksItsInvocation(jq, prober, ours)) wantInvocation.add(fqcn);
    const theirs = programOf(fqcn);
    if (theirs === undefined) continue;
    const comparison = await compareQuery(jq, theirs, ours, () => probe(theirs, fqcn));
    if (comparison.is === 'broken' || (comparison.is === 'other' && comparison.unstable)) broken.add(fqcn);
    for (const kind of broken.has(fqcn) ? [] : ours.kinds) {
      if (comparison.is === 'same') agreed.add(kind);
      if (comparison.is === 'other') foreign.add(kind);
      if (comparison.is === 'renamed' && !namings.has(kind)) namings.set(kind, comparison.naming);
    }
  }
  for (const kind of agreed) for (const each of [foreign, namings]) each.delete(kind);
  return {
    wantInvocation,
    async working(fqcn) {
      const program = broken.has(fqcn) ? undefined : programOf(fqcn);
      const findings = program === undefined ? [] : (await probe(program, fqcn)).findings;
      // One that only lacks facts will keep its names once it is mended.
      const isBroken = findings.some(
        ({ kind, always, unproven }) => always && !unproven && kind !== 'query-facts-missing',
      );
      return isBroken ? undefined : program;
    },
    shipped: new Map(
      fitting
        .filter(({ ours }) => !ours.kinds.some((kind) => foreign.has(kind)))
        .map(({ fqcn, ours }) => [fqcn, ours.program(namings)]),
    ),
  };
}
