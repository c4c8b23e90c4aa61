// playgraph's verdicts on the collections that have queries of their own, or share their kinds of resource with one.
import { Jq } from '../../dist/awx/jq/run.js';
import { remember } from '../../dist/base/maps.js';
import { planCover } from '../../dist/coverage/cover/plan.js';
import { judgeModules } from '../../dist/coverage/module-status.js';
import { chooseQuery } from '../../dist/queries/choose/choose-query.js';
import { localIdsOf } from '../../dist/queries/installations.js';
import { Judge } from '../../dist/queries/judge/judge.js';
import { effectsOf } from '../../dist/queries/judge/on-arguments.js';
import { mergeOf } from '../../dist/queries/judge/on-installations.js';
import { checksumOfModule } from '../../dist/queries/recorded.js';
import { collectionsExtending, shippedFile } from '../../dist/queries/shipped/read-shipped.js';
import { writtenPlace } from '../../dist/queries/written/place.js';
import { openCollections } from './facts.js';

/** The last release whose results have `invocation`, and the newest. */
const RELEASES = ['2.20', undefined];

/** A rule's sample result is not needed to apply it. */
const listOf = (effects) =>
  Array.from(effects, ([{ when, gives, because }, effect]) => [{ when, gives, because }, effect]);

async function writtenBy(judge, { query }, { resolution, collections }, context) {
  if (!query) return undefined;
  if (query.origin === 'shipped' || query.origin === 'off') return query.origin;
  const effects = listOf(await effectsOf(judge, query.program, resolution, collections, true));
  const merges = (await mergeOf(context.judge, query.program, resolution, collections)) !== undefined;
  return { copy: { verdict: {}, effects, merges } };
}

async function recordsOf(project, names) {
  const { rootScope } = project.catalog;
  const { collections } = rootScope;
  const uses = names
    .flatMap((name) => rootScope.modulesOf(collections.get(name)))
    .map((resolution) => ({ resolution, collections }));
  const kinds = uses.flatMap(({ resolution }) => localIdsOf(resolution.module)?.kinds ?? []);
  const installations = new Map(kinds.map((kind) => [kind, ['one.example.org', 'two.example.org']]));
  const jq = new Jq();
  try {
    const judge = new Judge(project, jq, { installations, judgesAfresh: true });
    const judgements = await judgeModules(judge, uses);
    const place = await writtenPlace(project.loader, undefined);
    const { choices } = await planCover(judge, { uses, onHosts: new Map(), place, writes: true });
    const records = new Map();
    for (const use of uses) {
      const { module, path } = use.resolution;
      const {
        verdict: { status, reason, detail, query },
        facts,
        effects,
        merge,
      } = judgements.get(use.resolution);
      const together = choices.get(module);
      const alone = await chooseQuery(together.context, use.resolution);
      const record = {
        own:
          query && facts
            ? { verdict: { status, reason, detail }, facts, effects: listOf(effects), merges: merge !== undefined }
            : undefined,
        writes: await writtenBy(judge, alone, use, together.context),
        isLeft: alone.left && true,
        depends: alone.query?.program === together.query?.program ? undefined : true,
      };
      records.set(module, { record, checksum: checksumOfModule(project.workspace.files.read(path).text) });
    }
    return records;
  } finally {
    await jq[Symbol.asyncDispose]();
  }
}

/** By collection. `listed` is the catalogue's. */
export async function verdictsIn(folders, listed) {
  const withQueries = Object.keys(listed).filter((name) => listed[name].keys);
  const family = new Set(withQueries.flatMap((name) => collectionsExtending(shippedFile(name).extends ?? name)));
  const byRelease = [];
  for (const release of RELEASES) {
    const judge = (project) =>
      recordsOf(
        project,
        [...family].filter((name) => listed[name] && project.catalog.rootScope.collections.get(name)),
      );
    byRelease.push(await openCollections(folders, judge, release));
  }
  const verdicts = new Map();
  for (const [fqcn, { checksum }] of byRelease[0]) {
    const [, collection, name] = /^(\w+\.\w+)\.(.*)/.exec(fqcn);
    const { distinct, modules } = remember(verdicts, collection, () => ({ distinct: new Map(), modules: {} }));
    const indexIn = (records) => remember(distinct, JSON.stringify(records.get(fqcn).record), () => distinct.size);
    modules[name] = [checksum, ...byRelease.map(indexIn)];
  }
  return new Map(
    Array.from(verdicts, ([name, { distinct, modules }]) => [
      name,
      { records: [...distinct.keys()].map((each) => JSON.parse(each)), modules },
    ]),
  );
}
