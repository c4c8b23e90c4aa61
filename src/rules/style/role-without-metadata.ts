import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'role-without-metadata',
  description: 'A role has meta/main.yml',
  severity: 'warning',
  on: ['role'],
  inspect(context, role, { project, content }) {
    const main = content.calls.bySite.get(role)?.[0]?.target.path ?? role.path;
    if (!role.metadata)
      context.report(`The role ${role.name} has no meta/main.yml.`, {
        file: project.workspace.label(main),
      });
  },
});
