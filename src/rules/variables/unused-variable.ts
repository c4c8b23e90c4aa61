import { join } from 'node:path';
import { isProvided } from '../../variables/magic-variables.js';
import { defineRule } from '../define-rule.js';
import { unknownTemplateReader } from './unknown-templates.js';

export default defineRule({
  id: 'unused-variable',
  description: 'A variable that is defined is read',
  severity: 'warning',
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    const { flow, calls } = analysis.content;
    const read = new Set<string>();
    for (const { uses } of flow.uses.values()) for (const { name } of uses) read.add(name);
    // A template may be chosen by a name that can't be followed.
    const templates = [...calls.roles].flatMap(({ path }) => workspace.files.under(join(path, 'templates')));
    for (const path of templates) for (const { name } of flow.reader.template(path).uses) read.add(name);
    const affixes = [...flow.reader.words]
      .map((word) => word.replace(/^\^|\.[*+]\$?$/g, ''))
      .filter((word) => word.length > 3 && /^_|_$/.test(word));
    const isSpelled = (name: string): boolean =>
      flow.reader.words.has(name) || affixes.some((word) => name.startsWith(word) || name.endsWith(word));
    const readerOf = unknownTemplateReader(analysis);
    for (const [name, variables] of flow.byName) {
      if (read.has(name) || isProvided(name) || name.startsWith('_') || isSpelled(name)) continue;
      for (const variable of variables) {
        if (/^(loop|extra-vars|argument-spec)$/.test(variable.kind) || !analysis.isOwn(variable.path)) continue;
        if (calls.unfollowed.size > 0 && !/^(role-default|role-vars|register|task-vars)$/.test(variable.kind)) {
          context.skip('a role or file that playgraph could not follow may read the variable');
          continue;
        }
        const task = readerOf(variable)?.task;
        const message = task
          ? `${name} is not known to be read. The task at ${workspace.label(task.path)}:${task.line} may read it, since which template it renders is unknown.`
          : `${name} is never read. Remove it.`;
        context.report(message, {
          ...analysis.placeOf(variable),
          about: [name],
          details: { name },
          severity: task && 'info',
        });
      }
    }
  },
});
