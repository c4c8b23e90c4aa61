import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-file-misplaced',
  description: 'A query file has the name and place that AWX reads',
  severity: 'error',
  on: ['queryfile'],
  inspect(context, { place: { misplaced, path, collection } }, analysis) {
    if (!misplaced) return;
    if (analysis.isOwn(path) || !path.endsWith('.jq')) return context.report(misplaced);
    // Such a file is most often a part from which the maintainers build their queries.
    context.report(
      `${misplaced} That is for the maintainers of ${collection}. In your own project, run playgraph cover.`,
      {
        severity: 'warning',
      },
    );
  },
});
