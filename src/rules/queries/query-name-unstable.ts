import { displayNameIn } from '../../queries/judge/stability.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'query-name-unstable',
  description: 'A name is made of the identifier, not of a display name',
  severity: 'warning',
  on: ['query'],
  inspect(context, { verdicts: [first] }) {
    const shown = first && displayNameIn(first.verdict);
    if (!shown) return;
    context.report(
      `The name is .${shown}, which resources can share and users can change. If two resources share a name, the job loses all its nodes, and a renamed resource is counted twice. Build the name from the identifier.`,
      { about: [shown], details: { field: shown } },
    );
  },
});
