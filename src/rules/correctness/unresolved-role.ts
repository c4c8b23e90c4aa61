import { basename } from 'node:path';
import { didYouMean, Spelling } from '../../base/did-you-mean.js';
import { groupBy } from '../../base/maps.js';
import { IF_REACHED, unfollowed } from '../../calls/missing-targets.js';
import { isType } from '../../content/content-item.js';
import { providedHint, providesName } from '../../project/provided.js';
import { defineRule } from '../define-rule.js';
import { runsElsewhere } from './payload.js';
import { dependsOnPlaybook } from './unknown-playbook.js';

export default defineRule({
  id: 'unresolved-role',
  description: 'A role is found',
  severity: 'error',
  on: ['project'],
  inspect(context, { workspace, declared, config }, analysis) {
    const { calls } = analysis.content;
    const byName = groupBy(calls.roles, ({ name }) => name);
    const known = new Spelling(byName.keys());
    for (const [site, { wanted, name, located }] of calls.unfollowed) {
      const { path, line } = site;
      if (wanted !== 'role' || located.templated || !analysis.isOwn(path)) continue;
      // invalid-content reports a call without a name.
      if (name === '' && isType(site, 'task')) continue;
      if (runsElsewhere(workspace, calls, path)) continue;
      if (providesName(config.provided, 'roles', name)) continue;
      const unknown = dependsOnPlaybook(analysis, site, wanted, name);
      if (unknown) {
        context.report(unknown, { ...analysis.placeOf(site), about: [name], severity: 'info' });
        continue;
      }
      const isDeclared = declared.some((each) => each.type === 'role' && [name, basename(name)].includes(each.name));
      const elsewhere = byName.get(name)?.[0];
      let hint = didYouMean(name, known);
      if (elsewhere)
        hint = ` There is ${workspace.label(elsewhere.path)}, but Ansible does not look there from here, unless ANSIBLE_ROLES_PATH or another ansible.cfg names its folder.`;
      if (isDeclared) hint = ' It is declared, so --install gets it.';
      const maySkip = analysis.content.maySkip(site);
      const { message } = unfollowed(wanted, name, located, line);
      context.report(message + (hint || providedHint('roles')) + (maySkip ? IF_REACHED : ''), {
        ...analysis.placeOf(site),
        about: [name],
        severity: maySkip ? 'warning' : undefined,
      });
    }
  },
});
