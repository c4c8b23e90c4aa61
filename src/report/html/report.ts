import { remember } from '../../base/maps.js';
import type { SourceInfo } from '../../source/open.js';
import { sectionsOf } from '../coverage-sections.js';
import type { CoverageView } from '../coverage-view.js';
import { REMEDIES, topRemedies } from '../remedies.js';
import type { ReportData } from './data.js';
import { asset, escapeHtml, page } from './page.js';
import { inlinePicture } from './picture.js';

export function renderHtml(view: CoverageView): string {
  const { coverage } = view;
  const { headline, caveats, bypasses, toInstall } = sectionsOf(view);
  const [files, kinds] = [new Map<string, number>(), new Map<string, number>()];
  const tasks = coverage.tasks.map(
    ({ file, line, name, action, module, reportedAs, redirects, status, reason, detail, query, bypass, accepted }) => {
      const kind = JSON.stringify({
        action,
        module,
        reportedAs,
        redirects,
        status,
        reason,
        detail,
        query,
        bypass,
        accepted,
      });
      return [remember(files, file, () => files.size), line, name, remember(kinds, kind, () => kinds.size)] as const;
    },
  );
  const data: ReportData = {
    ...coverage,
    tasks,
    files: [...files.keys()],
    kinds: [...kinds.keys()].map((kind) => JSON.parse(kind) as ReportData['kinds'][number]),
    playbooks: coverage.playbooks.map(({ file, summary }) => ({ file, summary })),
    diagnostics: coverage.diagnostics.filter(({ severity }) => severity !== 'info'),
    outline: view.outline(),
    headline,
    caveats,
    bypasses,
    toInstall,
    fixes: topRemedies(view, 5),
    remedies: REMEDIES,
    fileUrl: fileUrlOf(coverage.source),
  };
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const body = `<noscript><p>${escapeHtml(data.headline)} The rest needs JavaScript.</p></noscript>${inlinePicture(view.paths())}<script type="application/json" id="data">${json}</script>`;
  return page(`playgraph: ${coverage.source.location}`, body, asset('client.js'));
}

export function fileUrlOf({ location, commit, subdir }: SourceInfo): string | null {
  const [, host = '', path] =
    /^(?:git\+)?(?:\w+:\/\/)?(?:[^@/]+@)?([\w.-]+)(?::\d+)?[:/]([\w./-]+?)(?:\.git)?\/?$/.exec(location) ?? [];
  const forge = /(^|\.)(github|gitlab)\./.exec(host)?.[2];
  const folder = subdir ? `${subdir.split('/').map(encodeURIComponent).join('/')}/` : '';
  return commit && forge ? `https://${host}/${path}/${forge === 'gitlab' ? '-/' : ''}blob/${commit}/${folder}` : null;
}
