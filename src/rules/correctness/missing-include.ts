import { isAbsolute } from 'node:path';
import { IF_REACHED, unfollowed } from '../../calls/missing-targets.js';
import { defineRule } from '../define-rule.js';
import { runsElsewhere } from './payload.js';
import { dependsOnPlaybook } from './unknown-playbook.js';

export default defineRule({
  id: 'missing-include',
  description: 'An included file is found',
  severity: 'error',
  on: ['project'],
  inspect(context, { workspace }, analysis) {
    for (const [site, { wanted, name, located }] of analysis.content.calls.unfollowed) {
      const { path, line } = site;
      if (wanted === 'role' || located.templated || !analysis.isOwn(path)) continue;
      if (runsElsewhere(workspace, analysis.content.calls, path)) continue;
      const unknown = dependsOnPlaybook(analysis, site, wanted, name);
      if (unknown) {
        context.report(unknown, { ...analysis.placeOf(site), about: [name], severity: 'info' });
        continue;
      }
      const { content } = analysis;
      // A file of the machine that runs the job may be there by then, or be written by an earlier task.
      const isOfMachine = (isAbsolute(name) && !workspace.holds(name)) || name.startsWith('~');
      let unless = content.maySkip(site) ? IF_REACHED : '';
      if (isOfMachine) unless = ' It must be on the machine that runs the job.';
      // Ansible joins the paths that the includes above are written with, so one caller may find what another does not.
      const found = content.calls.bySite.get(site)?.find(({ target }) => target.type === 'taskfile')?.target;
      const others = found
        ? ` This applies only to some callers of this task; the others find ${workspace.label(found.path)}.`
        : '';
      context.report(unfollowed(wanted, name, located, line).message + others + unless, {
        ...analysis.placeOf(site),
        about: [name],
        severity: unless ? 'warning' : undefined,
      });
    }
  },
});
