import { dirname } from 'node:path';
import { configFilesFor } from '../../catalog/ansible-cfg.js';
import { sectionOf } from '../../catalog/read-ini.js';
import { flagOf } from '../../content/keywords.js';
import type { Project } from '../../project/open.js';
import { defineRule } from '../define-rule.js';
import { refusalsIn } from '../refusals/find.js';

export default defineRule({
  id: 'invalid-content',
  description: 'Ansible can load every file',
  severity: 'error',
  on: ['project'],
  inspect(context, project, analysis) {
    const { workspace } = project;
    const errors = workspace.diagnostics
      .sorted()
      .filter(({ severity, code }) => severity === 'error' && code !== 'query-file-invalid');
    for (const { file, line, message, code } of errors)
      context.report(message, {
        file,
        line: line ?? 1,
        about: [code],
        severity: code === 'file-vault' ? 'warning' : 'error',
      });

    for (const [path, refusals] of refusalsIn(project, analysis.content.calls)) {
      if (refusals.length === 0 || !analysis.isOwn(path)) continue;
      for (const { line, key, what, isTaskAttribute } of refusals) {
        const isIgnored = isTaskAttribute && ignoresTaskAttributes(project, path);
        context.report(`${isIgnored ? 'Without invalid_task_attribute_failed = False, ' : ''}Ansible refuses ${what}`, {
          file: workspace.label(path),
          line,
          about: isIgnored ? [key, 'invalid_task_attribute_failed'] : [key],
          severity: isIgnored ? 'warning' : 'error',
        });
      }
    }
  },
});

function ignoresTaskAttributes({ workspace, catalog }: Project, path: string): boolean {
  const { machine } = catalog.paths;
  const settings = configFilesFor(workspace, dirname(path), machine).map((file) =>
    sectionOf(workspace.files.read(file).text, 'defaults').get('invalid_task_attribute_failed'),
  );
  return flagOf(machine?.ANSIBLE_INVALID_TASK_ATTRIBUTE_FAILED ?? settings.find(Boolean)) === false;
}
