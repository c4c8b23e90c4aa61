import { join } from 'node:path';
import { isProvided } from '../../variables/magic-variables.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'unused-variable',
  description: 'A variable that is defined is read',
  severity: 'warning',
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    const { flow, calls } = analysis.content;
    const { files } = workspace;
    const read = new Set<string>();
    for (const { uses } of flow.uses.values()) for (const { name } of uses) read.add(name);
    // A template may be chosen by a name that can't be followed.
    const addTemplates = (folder: string): void =>
      files.list(folder).forEach((kind, name) => {
        if (kind === 'folder') addTemplates(join(folder, name));
        else for (const use of flow.reader.template(join(folder, name)).uses) read.add(use.name);
      });
    for (const { path } of calls.roles) addTemplates(join(path, 'templates'));
    const affixes = [...flow.reader.words]
      .map((word) => word.replace(/^\^|\.[*+]\$?$/g, ''))
      .filter((word) => word.length > 3 && /^_|_$/.test(word));
    const isSpelled = (name: string): boolean =>
      flow.reader.words.has(name) || affixes.some((word) => name.startsWith(word) || name.endsWith(word));
    for (const [name, variables] of flow.byName) {
      if (read.has(name) || isProvided(name) || name.startsWith('_') || isSpelled(name)) continue;
      for (const variable of variables.filter(
        ({ kind, path }) => !/^(loop|extra-vars|argument-spec)$/.test(kind) && analysis.isOwn(path),
      )) {
        if (calls.unfollowed.size > 0 && !/^(role-default|role-vars|register|task-vars)$/.test(variable.kind))
          context.skip('content that could not be followed may read the variable');
        else
          context.report(`${name} is never read. Remove it.`, {
            ...analysis.placeOf(variable),
            about: [name],
            details: { name },
          });
      }
    }
  },
});
