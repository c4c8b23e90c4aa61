import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-file-misplaced',
  description: 'A query file has the name and place that AWX reads',
  severity: 'error',
  on: ['queryfile'],
  inspect(context, { place }) {
    if (place.misplaced) context.report(place.misplaced);
  },
});
