import { dirname } from 'node:path';
import { didYouMean } from '../../base/did-you-mean.js';
import { playsOf, stepListsOf } from '../../content/playbook.js';
import { stepsIn } from '../../content/task.js';
import { asList, asMapping } from '../../yaml/values.js';
import { defineRule } from '../define-rule.js';

export default defineRule({
  id: 'unknown-defaults-group',
  description: 'A group in module_defaults is one that its collection defines',
  severity: 'error',
  on: ['project'],
  inspect(context, { workspace, loader, catalog, discovered }, analysis) {
    const playbooks = [...analysis.content.calls.playbooks];
    const files = discovered.taskFiles.map((path) => loader.taskFile(path));
    const steps = stepsIn([...playbooks, ...files].flatMap(stepListsOf).flat());
    for (const { path, data } of [...playbooks.flatMap(playsOf), ...steps]) {
      if (!data.has('module_defaults') || !analysis.isOwn(path)) continue;
      const entries = asList(data.get('module_defaults')).flatMap((each) => [...(asMapping(each)?.located() ?? [])]);
      for (const [key, , line] of entries) {
        const [, name = '', group = ''] = /^group\/(\w+\.\w+)\.([\w.-]+)$/.exec(key) ?? [];
        const home = catalog.scopeAt(dirname(path)).collections.get(name);
        if (!home) continue;
        const groups = [...home.actionGroups.keys()];
        if (groups.includes(group) || groups.includes(`${name}.${group}`)) continue;
        const hint = didYouMean(group, groups) || (groups.length > 0 ? ` It has ${groups.join(', ')}.` : '');
        context.report(`${name} has no action group ${group}, so Ansible refuses this file.${hint}`, {
          file: workspace.label(path),
          line,
          about: [name, group],
        });
      }
    }
  },
});
