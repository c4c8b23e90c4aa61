import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'external-role',
  description: 'The roles in use that the source does not hold are listed',
  severity: 'info',
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    for (const [site, outgoing] of analysis.content.calls.bySite) {
      for (const { target } of outgoing) {
        if (target.type !== 'role' || !('line' in site) || !analysis.isOwn(site.path) || analysis.isOwn(target.path))
          continue;
        context.report(`The role ${target.name} comes from ${workspace.label(target.path)}.`, {
          ...analysis.placeOf(site),
          about: [target.name],
        });
      }
    }
  },
});
