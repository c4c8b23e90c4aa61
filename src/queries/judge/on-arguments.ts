// What a query makes of the results that a module gives with certain arguments, such as those of a removal.
import { omit, type JsonObject } from '../../base/json.js';
import type { CollectionSet } from '../../catalog/collection-set.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { satisfies } from '../../catalog/versions.js';
import { nodesOfEach } from '../compare/nodes-given.js';
import { outlineOf } from '../jq-outline.js';
import type { TaskRule } from '../shipped/format.js';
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
  isWrittenByCover: boolean,
): Promise<Effects> {
  const module = name.module ?? '';
  const version = collections.get(splitFqcn(module)[0])?.version;
  const rules = taskRulesOf(module).filter(({ versions }) => !versions || satisfies(version ?? '', versions) === true);
  const shipped = rules.length > 0 || program ? shippedFor(name, collections) : undefined;
  if (program && !shipped) {
    const byDocs = removalByDocs(judge, program, name, collections);
    const isSettled = byDocs.size > 0 || !isWrittenByCover || (program.includes('invocation') && judge.hasInvocation());
    return isSettled ? byDocs : new Map([[UNTRIED_REMOVAL, 'varies']]);
  }
  // Events may name the action plugin that several modules share, and then our query for that name runs.
  const isOurs = (text: string): boolean =>
    [shipped, shippedFor({ module: name.reportedAs }, collections)].some((each) => each?.isBehind(text));
  if (!program || !shipped || isOurs(program)) {
    const isCounted = (gives: Effect): boolean => gives === 'invocation' && judge.hasInvocation();
    return new Map(rules.map((rule) => [rule, isCounted(rule.gives) ? 'node' : rule.gives]));
  }
  if (!shipped.fits) return removalByDocs(judge, program, name, collections);
  if (rules.length === 0) return new Map();

  const results = rules.map(({ result = ONLY_CHANGED }) => result);
  const tried = [...results, ...results.map((result) => omit(result, 'invocation'))];
  const counts = (await nodesOfEach(judge.jq, program, tried)).map(({ rows }) => rows.length > 0);
  const effectOf = ({ gives, result }: TaskRule, index: number): Effect => {
    // Without a result to try, another query may well count what ours leaves out.
    if (gives === 'node' || (gives === 'no-node' && !result)) return 'node';
    if (counts[rules.length + index]) return 'node';
    // A rule's result holds only the arguments that our own query reads.
    if (program.includes('invocation') && judge.hasInvocation()) return 'node';
    // What the module's result may lack, it lacks for any query.
    if (gives === 'varies') return gives;
    if (counts[index]) return 'invocation';
    return gives === 'no-node' ? gives : 'unnamed';
  };
  return new Map(rules.map((rule, index) => [rule, effectOf(rule, index)]));
}

const REMOVAL: TaskRule = {
  when: { state: 'absent' },
  gives: 'unnamed',
  because:
    'According to its docs, the module returns the fields that the query reads only when the resource is present.',
};

/** A draft follows the docs, and those often promise a key that a removal leaves empty. */
const UNTRIED_REMOVAL: TaskRule = {
  ...REMOVAL,
  gives: 'varies',
  because:
    'Most modules do not identify a resource in their result when they remove it, and it is not known whether this one does.',
};

/** Such as "when O(state=present)" or "always, except when deleting the object". */
const NOT_ON_REMOVAL = /state\W+(is\W+)?([CIV]\()?\W*present|(\bnot|except|unless|!=)[^.,]*(absent|delet|remov)/i;

function isNotOnRemoval(returned = ''): boolean {
  const [found = ''] = NOT_ON_REMOVAL.exec(returned) ?? [];
  return found !== '' && !/absent|delet|remov/i.test(returned.replace(found, ''));
}

/** Without shipped data, only a module's docs can tell that a removal names nothing. */
function removalByDocs(judge: Judge, program: string, { path }: ModuleName, collections: CollectionSet): Effects {
  const returns = (path && judge.project.catalog.docs.of(path, collections).returns) || {};
  const { root, fields, readsAnyKey } = outlineOf(program);
  const read = (root === undefined ? fields : [root]).filter((field) => Object.hasOwn(returns, field));
  const readsMore = root === undefined && (readsAnyKey || fields.includes('invocation'));
  const isUnnamed = !readsMore && read.length > 0 && read.every((field) => isNotOnRemoval(returns[field]?.returned));
  return new Map(isUnnamed ? [[REMOVAL, 'unnamed']] : []);
}
