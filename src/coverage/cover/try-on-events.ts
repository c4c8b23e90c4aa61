import { stringifyExactly } from '../../awx/exact-json.js';
import { NodeTable } from '../../awx/node-table.js';
import { redact } from '../../base/redact.js';
import type { WrittenQuery } from '../../queries/written/entries.js';
import type { CoverContext } from './choice.js';

/** What the given events show against the queries that the job would have, taken together. */
export async function doubtsOnEvents(
  { tools, standing, results }: CoverContext,
  queries: ReadonlyMap<string, WrittenQuery>,
): Promise<string[]> {
  const table = new NodeTable();
  const doubts: string[] = [];
  for (const [key, real] of results) {
    const written = queries.get(key);
    const program = written?.program ?? standing.queries.find(key)?.program;
    if (!program || (await tools.jq.compile(program))) continue;
    const outcomes = await tools.jq.run(
      program,
      real.map(({ result }) => stringifyExactly(result)),
    );
    const loss = outcomes
      .flatMap((outcome) => table.add(key, outcome))
      .find(({ consequence }) => consequence === 'job-lost');
    const isSilent = outcomes.every((outcome) => !('outputs' in outcome) || outcome.outputs.length === 0);
    if (loss)
      doubts.push(
        `With these queries the given events still lose the job, at ${key}. ${loss.cause} playgraph replay says more.`,
      );
    else if (isSilent && written && written.origin !== 'shipped' && real.some(({ isSuccess }) => isSuccess))
      doubts.push(`The query for ${key} gives no node on the given events. If they hold a resource, mend it by hand.`);
  }
  return doubts.map(redact);
}
