import { defineRule } from '../analysis.js';

export default defineRule({
  id: 'external-role',
  description: 'The roles in use that the source does not hold are listed',
  severity: 'info',
  tags: ['style'],
  on: ['project'],
  inspect(context, { catalog: { store } }, analysis) {
    for (const [site, links] of analysis.content.linked.links) {
      for (const { target } of links) {
        if (target.type !== 'role' || !('line' in site) || !analysis.isOwn(site.path) || analysis.isOwn(target.path))
          continue;
        context.report(`The role ${target.name} comes from ${store.workspace.label(target.path)}.`, {
          file: store.workspace.label(site.path),
          line: site.line,
        });
      }
    }
  },
});
