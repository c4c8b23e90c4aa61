// What the query that `cover` would offer, and the owner's `count:`, say of a module's status.
import type { TaskLoad } from '../calls/calls.js';
import { splitTypes, typesIn, whyLeftOut } from '../queries/counting.js';
import { shippedFor, type Judge } from '../queries/judge/judge.js';
import { leftOutInWords, WANTS_INVOCATION } from '../report/sentences/choices.js';
import type { Verdict } from './types.js';

/** @param program The query that serves the module, if one does. */
export function byOffer(
  judge: Judge,
  { resolution, collections }: Pick<TaskLoad, 'resolution' | 'collections'>,
  found: Verdict,
  program: string | undefined,
): Verdict {
  if (program !== undefined) return byTypes(found, program);
  if (found.reason !== 'no-query' && found.reason !== 'result-unnamed') return found;
  const counted = byCounting(judge, { resolution, collections }, found);
  if (counted !== found) return counted;
  const shipped = shippedFor(resolution, collections);
  return shipped && !found.unseenByJob && judge.wantsInvocation(shipped)
    ? { status: 'blocked', reason: 'no-invocation', detail: WANTS_INVOCATION, query: null }
    : found;
}

/** A module without a query is no gap if the owner does not want it counted. */
export function byCounting(
  { project }: Judge,
  { resolution, collections }: Pick<TaskLoad, 'resolution' | 'collections'>,
  found: Verdict,
): Verdict {
  const { count } = project.config;
  if (!count || found.query || (found.reason !== 'no-query' && found.reason !== 'result-unnamed')) return found;
  const setting = whyLeftOut(count, resolution.module ?? '', shippedFor(resolution, collections)?.program());
  return setting ? { status: 'exempt', reason: 'left-out', detail: leftOutInWords(setting), query: null } : found;
}

/** A query that takes the type from the result may let a task's node through or not. */
export function byTypes(found: Verdict, text: string): Verdict {
  const { program, types } = splitTypes(text);
  if (found.status !== 'covered' || !types || typesIn(program)) return found;
  const detail = `Its query counts only ${types.join(', ')}, and only the result shows the type of a node.`;
  return { ...found, status: 'unknown', reason: 'result-varies', detail };
}
