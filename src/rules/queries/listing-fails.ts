import { embeddedFileOf } from '../../awx/choose-query-file.js';
import { groupBy } from '../../base/maps.js';
import { usesOf } from '../../coverage/judge-calls.js';
import { installedQueries } from '../../queries/installed-queries.js';
import { faultsInJob, jobReleasesOf } from '../../queries/job-faults.js';
import { listingFaultAtItsPlace } from '../../report/sentences/jobs.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'listing-fails',
  description: "No installed collection stops AWX's callback",
  severity: 'error',
  on: ['project'],
  inspect(context, project, { content, queryFiles }) {
    if (queryFiles.length === 0) return;
    const { loader, workspace, catalog, externalQueries } = project;
    const bySet = groupBy(usesOf(content.calls), ({ collections }) => collections.inJob);
    const own = catalog.sourceCollection;
    const { inJob: ofRoot } = catalog.rootScope.collections;
    if (own && workspace.files.isFile(embeddedFileOf(own.path)) && !bySet.has(ofRoot)) bySet.set(ofRoot, []);
    for (const [collections, uses] of bySet) {
      const queries = installedQueries(loader, collections, externalQueries, jobReleasesOf(project));
      // Where no task has a query no node is at stake, but the source's own collection goes into other people's jobs.
      const isCounting = uses.some(({ resolution }) => queries.find(resolution.reportedAs));
      if (!isCounting && !own) continue;
      for (const fault of faultsInJob(project, collections, queries)) {
        const isOfQueryFile = queries.files.get(fault.collection)?.path === fault.path;
        if (isOfQueryFile && queryFiles.some(({ place }) => place.path === fault.path)) continue;
        if (isCounting || fault.collection === own?.name)
          context.report(`${listingFaultAtItsPlace(fault)} Fix or remove it.`, {
            file: workspace.label(fault.path),
            line: fault.line ?? 1,
            about: [fault.code],
          });
      }
    }
  },
});
