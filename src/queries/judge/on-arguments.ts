// What a query makes of the results that a module gives with certain arguments, such as those of a removal.
import { omit, type JsonObject } from '../../base/json.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { satisfies } from '../../catalog/versions.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import type { TaskRule } from '../shipped/read-shipped.js';
import { taskRulesOf } from '../shipped/task-rules.js';
import { shippedFor, type Judge, type ModuleName } from './judge.js';

/** What becomes of a task that a rule fits. `invocation` is a node that the release's results leave out. */
export type Effect = TaskRule['gives'];

/** A module's rules in their order, each with its effect under the query in force. */
export type Effects = ReadonlyMap<TaskRule, Effect>;

const ONLY_CHANGED: JsonObject = { changed: true };

/** The rules speak of the shipped query, which also stands in for a missing one. Any other is tried on their results. */
export async function effectsOf(
  judge: Judge,
  program: string | undefined,
  name: ModuleName,
  collections: CollectionSet,
): Promise<Effects> {
  const module = name.module ?? '';
  const version = collections.get(splitFqcn(module)[0])?.version;
  const rules = taskRulesOf(module).filter(({ versions }) => !versions || satisfies(version ?? '', versions) === true);
  const shipped = rules.length > 0 ? shippedFor(name, collections) : undefined;
  // Events may name the action plugin that several modules share, and then our query for that name runs.
  const isOurs = (text: string): boolean =>
    [shipped, shippedFor({ module: name.reportedAs }, collections)].some((each) => each?.isBehind(text));
  if (program === undefined || !shipped || isOurs(program)) {
    const isCounted = (gives: Effect): boolean => gives === 'invocation' && judge.hasInvocation();
    return new Map(rules.map((rule) => [rule, isCounted(rule.gives) ? 'node' : rule.gives]));
  }
  if (!shipped.fits) return new Map();

  const results = rules.map(({ result = ONLY_CHANGED }) => result);
  const tried = [...results, ...results.map((result) => omit(result, 'invocation'))];
  const counts = (await nodesOfEach(judge.jq, program, tried)).map(({ rows }) => rows.length > 0);
  const effectOf = ({ gives, result }: TaskRule, index: number): Effect => {
    // Without a result to try, another query may well count what ours leaves out.
    if (gives === 'node' || gives === 'varies' || (gives === 'no-node' && !result)) return 'node';
    if (counts[rules.length + index]) return 'node';
    // A rule's result holds only the arguments that our own query reads.
    if (program.includes('invocation') && judge.hasInvocation()) return 'node';
    if (counts[index]) return 'invocation';
    return gives === 'no-node' ? gives : 'unnamed';
  };
  return new Map(rules.map((rule, index) => [rule, effectOf(rule, index)]));
}
