import { embeddedFileOf } from '../awx/choose-query-file.js';
import type { Match, QuerySet } from '../awx/match-query.js';
import { redact } from '../base/redact.js';
import type { TaskLoad } from '../calls/calls.js';
import type { CollectionSet } from '../catalog/collection-set.js';
import { IGNORES_WRONG_NAME_FROM } from '../catalog/core-release.js';
import type { Need } from '../catalog/modules/need/judge.js';
import { splitFqcn } from '../catalog/plugins.js';
import type { Resolution } from '../catalog/resolve-module.js';
import type { ContentLoader } from '../content/loader.js';
import type { Judge } from '../queries/judge/judge.js';
import { effectsOf, type Effects } from '../queries/judge/on-arguments.js';
import { installationsOf, mergeOf, type Merge } from '../queries/judge/on-installations.js';
import { isMadeUp } from '../queries/judge/trial.js';
import { blockingFaultOf, type QueryVerdict } from '../queries/judge/verdict.js';
import { NOT_AT_HAND } from '../queries/assumed-file.js';
import { recordOf, type QueryFacts } from '../queries/recorded.js';
import { shippedUnnamed } from '../queries/shipped/read-shipped.js';
import { writtenQueryOf } from '../queries/written/entries.js';
import { isWrittenName } from '../queries/written/identify.js';
import { faultInWords, resultInWords } from '../report/sentences/faults.js';
import { brokenCollectionInWords, versionGapInWords } from '../report/sentences/jobs.js';
import { byOffer } from './by-offer.js';
import { blockedBy, reportedFaultsOf, warnIfUnversioned } from './listing-status.js';
import { whyModuleIsOutOfReach, whyQueryIsOutOfReach } from './out-of-reach.js';
import { factsOf } from './query-facts.js';
import type { QueryReference, Reason, Status, Verdict } from './types.js';
import { byEvidence } from './unproven-query.js';
import { despiteWildcard } from './wildcard.js';

/** What a verdict rests on, beside the task itself. */
interface Evidence {
  readonly loader: ContentLoader;
  readonly collections: CollectionSet;
  readonly queries: QuerySet;
  readonly isExempt: boolean;
  /** The judge's verdict on the query that serves the module. */
  readonly ofQuery?: QueryVerdict;
}

export function verdict(
  status: Status,
  reason: Reason | null,
  detail: string | null,
  query: QueryReference | null = null,
): Verdict {
  return { status, reason, detail, query };
}

/** Whether a module's query may give nodes, so that what keeps a covered task from counting bears on it too. */
export const mayGiveNodes = ({ status, reason }: Verdict): boolean =>
  status === 'covered' || reason === 'query-unproven';

const unseen = (found: Verdict): Verdict => ({ ...found, unseenByJob: true });

export function judgeModule(resolution: Resolution, evidence: Evidence): Verdict {
  const { module, reportedAs, failure } = resolution;
  const { queries, loader, collections, isExempt } = evidence;
  const { workspace } = loader;
  const unreached = whyModuleIsOutOfReach(loader, collections, resolution);
  if (unreached && (!failure || failure === 'collection-missing'))
    return isExempt ? verdict('exempt', null, null) : unseen(verdict('unknown', 'collection-missing', unreached));
  if (resolution.routingFault) {
    const detail = brokenCollectionInWords(resolution.routingFault, (path) => workspace.label(path));
    return verdict('unknown', 'collection-broken', redact(detail));
  }
  // Whether an exempt collection is installed changes no count, but a name that it lacks stops the play.
  if (failure && !(failure === 'collection-missing' && isExempt))
    return verdict('unknown', failure, `${whyUnknown(resolution)}${inAssumedVersion(resolution, collections)}`);
  if (module === null || failure) return verdict('exempt', null, null);

  const reference = ({ entry: { key, line, file }, match }: Match): QueryReference => {
    return { key, match, origin: file.origin, file: workspace.label(file.path), line, version: file.version };
  };
  const match = queries.find(reportedAs);
  if (match) return { ...byQuery(evidence.ofQuery), query: reference(match) };
  const meant = module.startsWith('ansible.legacy.') ? undefined : queries.find(module);
  if (meant) {
    const detail = `Job events report this module under its action plugin's name, ${reportedAs}, and the query file has no key for that name.`;
    return verdict('blocked', 'reported-as-action', detail, reference(meant));
  }
  return isExempt ? verdict('exempt', null, null) : withoutQuery(module, resolution, evidence);
}

/** A query that loses only some nodes still covers its module. `check` tells of those. */
function byQuery(ofQuery: QueryVerdict | undefined): Verdict {
  const blocking = ofQuery && blockingFaultOf(ofQuery);
  if (blocking)
    return verdict('blocked', blocking.lacksInvocation ? 'no-invocation' : 'query-broken', faultInWords(blocking));
  const suspected = ofQuery?.givesNodes
    ? undefined
    : ofQuery?.faults.find(({ confidence }) => confidence === 'suspected');
  if (!suspected) return verdict('covered', null, null);
  const [trial] = suspected.trials;
  const evidence = trial && !isMadeUp(trial) ? resultInWords(trial) : "the module's docs";
  return verdict('covered', null, `Judging by ${evidence}, the query may output no node. ${faultInWords(suspected)}`);
}

function whyUnknown({ failure, module, missingCollection, note }: Resolution): string {
  if (failure === 'templated-action') return "The module's name depends on a variable.";
  if (failure === 'collection-missing') return `The collection ${missingCollection} is not installed.`;
  if (failure === 'module-removed') return `${module} has been removed. ${note ?? ''}`.trim();
  if (module === null)
    return "No module of this name was found in ansible-core, in a library folder or in the task's collections list.";
  return note
    ? `${module} can't be resolved. ${note}`
    : `${splitFqcn(module)[0]} has no module ${splitFqcn(module)[1]}.`;
}

function inAssumedVersion({ module }: Resolution, collections: CollectionSet): string {
  const home = collections.get(splitFqcn(module ?? '')[0]);
  return home?.isAssumed ? ` This assumes ${home.name} ${home.version}, since the collection is not installed.` : '';
}

function withoutQuery(
  module: string,
  { reportedAs, redirects }: Resolution,
  { queries, collections, loader }: Evidence,
): Verdict {
  const { workspace } = loader;
  const [collection] = splitFqcn(module);
  if (collection === 'ansible.legacy') {
    return verdict(
      'uncovered',
      'local-module',
      'The module is not in a collection, so it has no FQCN, and AWX finds a query only by FQCN.',
    );
  }
  const unnamed = shippedUnnamed(module);
  if (unnamed) return verdict('blocked', 'result-unnamed', unnamed);
  const file = queries.files.get(collection);
  if (file?.loadError) return verdict('blocked', 'query-broken', `${workspace.label(file.path)} can't be loaded.`);
  const noQuery = (detail: string): Verdict => verdict('uncovered', 'no-query', detail);
  const unreached = whyQueryIsOutOfReach(loader, collections, reportedAs);
  if (unreached) return unseen(noQuery(unreached));
  const home = collections.get(collection);
  const named = home?.listed.named?.name;
  if (!file && home && named && named !== collection && workspace.files.isFile(embeddedFileOf(home.path)))
    return unseen(
      noQuery(
        `${workspace.label(home.listed.path)} names ${named}, so before ansible-core 2.${IGNORES_WRONG_NAME_FROM} AWX does not read the queries of ${collection}. Fix the name.`,
      ),
    );
  const versions = queries.external.get(collection)?.map(({ version }) => version);
  if (!file && versions) {
    const gap = home && versionGapInWords(home);
    const installed = home?.listedVersion ?? 'a collection without a version';
    const detail = `The external query files are for ${versions.join(', ')}, and none of them applies to ${installed}.`;
    const uncovered = (text: string): Verdict => verdict('uncovered', 'no-compatible-version', text);
    return gap ? unseen(uncovered(`${detail} ${gap}`)) : uncovered(detail);
  }
  const oldName = redirects.find((name) => queries.has(name));
  if (oldName)
    return noQuery(
      `The query's key ${oldName} is an old name of the module, which job events report as ${reportedAs}.`,
    );
  if (reportedAs?.split('.').length !== 3)
    return noQuery(
      `AWX matches only names of three parts (namespace.collection.module), and job events report the module as ${reportedAs}.`,
    );
  if (reportedAs !== module)
    return noQuery(
      `A query for it needs the key ${reportedAs}, since job events report the module under that action plugin's name.`,
    );
  return noQuery(file ? `${workspace.label(file.path)} has no query for it.` : `${collection} has no query file.`);
}

export type Use = Pick<TaskLoad, 'resolution' | 'collections'>;

/** A module's verdict, with what it rests on. A name that resolves to no module has no need. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly collections: CollectionSet;
  readonly need: Need | undefined;
  readonly facts: QueryFacts | undefined;
  readonly effects: Effects;
  readonly merge: Merge | undefined;
}

/** All of a module's judgement that bears on its tasks. */
export interface ModuleStatus extends Pick<Judgement, 'verdict'>, Partial<Pick<Judgement, 'effects' | 'merge'>> {
  readonly facts?: Pick<QueryFacts, 'readsInvocation'>;
}

export type Judgements = ReadonlyMap<Resolution, Judgement>;

export async function judgeModules(judge: Judge, uses: Iterable<Use>): Promise<Judgements> {
  const { workspace } = judge.project;
  const judgeOne = async (use: Use): Promise<[Resolution, Judgement]> => {
    const { resolution, collections } = use;
    const queries = judge.queriesOf(collections);
    const match = resolution.failure ? undefined : queries.find(resolution.reportedAs);
    const { need, isExempt } = judge.expectations.of(resolution, collections, queries);
    const evidence = { loader: judge.project.loader, collections, queries, isExempt };
    // All are tried at once, and jq works on them while the rest is judged.
    const found = (match && byRecord(judge, use, match, evidence)) ?? (await byTrial(judge, use, match, evidence));
    if (match) warnIfUnversioned(workspace, collections, match.entry.file);
    const [fault] = mayGiveNodes(found.verdict) ? reportedFaultsOf(judge, collections) : [];
    const verdict = fault ? blockedBy(fault, workspace, found.verdict.query) : found.verdict;
    return [resolution, { ...found, verdict, collections, need }];
  };
  return new Map(await Promise.all(Array.from(uses, judgeOne)));
}

type Found = Pick<Judgement, 'verdict' | 'facts' | 'effects' | 'merge'>;

/** Undefined unless the query is the module's collection's own, and the built-in index speaks for it. */
function byRecord(
  judge: Judge,
  { resolution, collections }: Use,
  { entry, program }: Match,
  evidence: Evidence,
): Found | undefined {
  const isOwn = entry.file.origin === 'embedded' && resolution.module?.startsWith(`${entry.file.collection}.`);
  const own = isOwn ? recordOf(judge, resolution, collections)?.own : undefined;
  if (!own && program !== NOT_AT_HAND) return undefined;
  const byKey = judgeModule(resolution, evidence);
  const unjudged = verdict(
    'unknown',
    'collection-missing',
    `Its query is in ${entry.file.collection}, which is not installed.`,
    byKey.query,
  );
  return {
    verdict: byKey.query === null ? byKey : { ...unjudged, ...own?.verdict },
    facts: own?.facts,
    effects: new Map(own?.effects),
    merge: own?.merges ? installationsOf(judge, resolution) : undefined,
  };
}

async function byTrial(judge: Judge, use: Use, match: Match | undefined, evidence: Evidence): Promise<Found> {
  const { resolution, collections } = use;
  const ofQuery = await (match && judge.verdictOn(match.program, resolution, collections));
  const byKey = judgeModule(resolution, { ...evidence, ofQuery });
  const isWritten = isWrittenName(match?.entry.file.collection ?? '');
  // The real results on which `cover` saw the query give nodes are seldom given to a later scan.
  const hasRun = isWritten && match && writtenQueryOf(match.entry.data, match.program).evidence === 'ran';
  const weighed = ofQuery && !hasRun ? byEvidence(judge, resolution, collections, byKey, ofQuery) : byKey;
  return {
    verdict:
      (ofQuery && despiteWildcard(judge.project, use, byKey, ofQuery)) ?? byOffer(judge, use, weighed, match?.program),
    facts: ofQuery && factsOf(ofQuery),
    effects: await effectsOf(judge, match?.program, resolution, collections, isWritten),
    merge: await mergeOf(judge, match?.program, resolution, collections),
  };
}
