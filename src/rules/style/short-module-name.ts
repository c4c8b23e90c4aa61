import { isFqcn } from '../../catalog/plugins.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'short-module-name',
  description: 'A module is named by its FQCN',
  severity: 'warning',
  tags: ['style'],
  on: ['task'],
  fixes: true,
  inspect(context, { task, resolution: { module, reportedAs } }, { project: { loader, catalog }, content }) {
    const { action, data } = task;
    if (action === null || isFqcn(action) || module === null || module.startsWith('ansible.legacy.')) return;
    const line = data.lineOf(task.actionKeyword ?? action);
    const same = catalog.rootScope.resolve(module);
    const isSafe =
      !task.actionKeyword &&
      !task.refusal &&
      same.module === module &&
      same.reportedAs === reportedAs &&
      (content.calls.loads.get(task) ?? []).every(
        ({ resolution }) => resolution.module === module && resolution.reportedAs === reportedAs && !resolution.failure,
      );
    const text = loader.lines(task.path)[line - 1] ?? '';
    const keys = [...text.matchAll(/(?:^|[\s{,])(["']?)(\w+)\1 *:/g)].filter((key) => key[2] === action);
    const find = isSafe && keys.length === 1 ? keys[0]?.[0] : undefined;
    context.report(`Write ${action} as ${module}.`, {
      line,
      fix: find === undefined ? undefined : { line, find, replace: find.replace(action, module) },
    });
  },
});
