import { matches, patternOfGlob } from '../../base/wildcards.js';
import { isTemplate } from '../../jinja/template.js';
import { defineRule } from '../define-rule.js';
import { downloadOf, expanded } from './transfers.js';

export default defineRule({
  id: 'unlisted-download-host',
  description: 'Downloads come from the hosts that the config lists',
  severity: 'warning',
  on: ['task'],
  inspect(context, view, analysis) {
    const download = downloadOf(view);
    const allowed = analysis.project.config.downloadHosts;
    if (!download) return;
    if (!allowed) return context.skip('the config has no download-hosts list to check against');
    const host = /^(?:\w+:\/\/(?:[^/@]*@)?|\w+@)([^/:?#]+)/
      .exec(expanded(download.url, view, analysis))?.[1]
      ?.toLowerCase();
    if (host === undefined || isTemplate(host)) return context.skip("the download's host is not known before the run");
    if (!allowed.some((glob) => matches(patternOfGlob(glob.toLowerCase()), host)))
      context.report(`${view.quoted(host)} is not in download-hosts.`, {
        about: [view.quoted(host)],
        details: { host: view.quoted(host) },
      });
  },
});
