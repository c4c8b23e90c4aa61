// Each query may work alone on the given events, and two of them still lose the job together.
import { identityKey, type NodeRow } from '../../awx/node-table.js';
import { redact } from '../../base/redact.js';
import { jobLossIn } from '../../queries/compare/nodes-given.js';
import { nodesInJobs, type NodesInJobs } from '../../queries/compare/nodes-in-jobs.js';
import { SWITCHED_OFF } from './choice.js';
import type { ModuleChoice } from './module-choice.js';

/**
 * Tries the queries that a job would have on the given events, together. One of ours that would lose the job with an older
 * one is switched off, and whatever else the events show is told.
 */
export async function tryOnEvents(
  given: ReadonlyMap<string, ModuleChoice>,
): Promise<{ choices: Map<string, ModuleChoice>; doubts: string[] }> {
  const choices = new Map(given);
  const doubts: string[] = [];
  const isNew = ({ query, context, use }: ModuleChoice): boolean =>
    query !== undefined && query.program !== context.earlier.get(use.resolution.reportedAs ?? '')?.program;
  const names = new NamesInJobs();
  const tried = new Set<string>();
  for (const [module, choice] of [...given].sort(([, a], [, b]) => Number(isNew(a)) - Number(isNew(b)))) {
    const { tools, standing, results } = choice.context;
    const { query } = choice;
    const key = choice.use.resolution.reportedAs ?? '';
    const [real, program] = [results.get(key), query?.program ?? standing.queries.find(key)?.program];
    if (!real || !program || tried.has(key)) continue;
    tried.add(key);
    const nodes = await nodesInJobs(tools.jq, program, real);
    const clash = names.clashWith(nodes);
    const loss =
      jobLossIn(nodes)?.cause ?? (clash && `It and ${clash.key} give two different nodes the name "${clash.name}".`);
    if (clash && isNew(choice)) {
      standing.reject(key, program);
      const left = `Its query would lose the job on the given events. ${loss} Write one by hand that names a resource as that one does.`;
      choices.set(module, { ...choice, query: SWITCHED_OFF, left: redact(left) });
      continue;
    }
    names.add(key, nodes);
    if (loss)
      doubts.push(
        `With these queries the given events still lose the job, at ${key}. ${loss} playgraph replay says more.`,
      );
    else if (nodes.rows.length + nodes.drops.length === 0 && query && query.origin !== 'shipped' && real.hasSuccess)
      doubts.push(`The query for ${key} gives no node on the given events. If they hold a resource, mend it by hand.`);
  }
  return { choices, doubts: doubts.map(redact) };
}

/** The identity that each name has in each job, with the key whose query gave it. */
class NamesInJobs {
  readonly #names = new Map<string, { identity: string; key: string }>();

  add(key: string, nodes: NodesInJobs): void {
    for (const [place, row] of placed(nodes))
      this.#names.set(place, { identity: identityKey(row.canonical_facts), key });
  }

  clashWith(nodes: NodesInJobs): { key: string; name: string } | undefined {
    for (const [place, { name, canonical_facts: identity }] of placed(nodes)) {
      const known = this.#names.get(place);
      if (known && known.identity !== identityKey(identity)) return { key: known.key, name };
    }
    return undefined;
  }
}

function* placed({ byJob }: NodesInJobs): Generator<[string, NodeRow]> {
  for (const [job, rows] of byJob) for (const row of rows) yield [`${job} ${row.name}`, row];
}
