import { defineRule } from '../define-rule.js';
import { SHALLOW } from './query-version-stale.js';

export default defineRule({
  id: 'query-nodes-renamed',
  description: 'A release keeps the names of its nodes',
  severity: 'warning',
  on: ['queryfile', 'query'],
  inspect(context, subject, { queryFiles }) {
    if (!('entry' in subject))
      return subject.releases?.isCutShort && !subject.releases.last ? context.skip(SHALLOW) : undefined;
    const last = queryFiles.find(({ file }) => file === subject.entry.file)?.releases?.last;
    const found = subject.verdicts.filter(({ renamed }) => renamed);
    const { module, renamed } = found.find((each) => each.renamed?.isShown) ?? found[0] ?? {};
    if (!last || !renamed) return;
    const { before, after, isShown } = renamed;
    const change = isShown
      ? `A node of ${module} that release ${last.version} named "${before}" is now named "${after}".`
      : `Not proven, because no result of ${module} is available. Release ${last.version} made the name from ${before}, and this query makes it from ${after}.`;
    context.report(
      `${change} Across jobs a new name is a new node, so in the month of the upgrade each resource counts twice. Keep the old name, or say so in the release notes.`,
      {
        about: [after],
        details: {
          proven: isShown,
          release: last.version ?? null,
          before,
          after,
          modules: found.map((each) => each.module),
        },
      },
    );
  },
});
