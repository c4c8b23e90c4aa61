import { basename, dirname } from 'node:path';
import { memoized, unique } from '../../base/maps.js';
import { isWithin } from '../../base/paths.js';
import type { CallSite } from '../../calls/call.js';
import { startOfTaskFile } from '../../calls/entry-point-context.js';
import type { Wanted } from '../../calls/missing-targets.js';
import { findRole } from '../../calls/search/roles.js';
import { findTaskFile } from '../../calls/search/task-files.js';
import { changed, type Site } from '../../calls/walk-context.js';
import { isType } from '../../content/content-item.js';
import type { Analysis } from '../define-rule.js';

const playbookFolders = memoized(({ project }: Analysis) => unique(project.discovered.playbooks.map(dirname)));

/**
 * Ansible also looks beside the playbook, and for content that no playbook is known to run, that folder is a guess. If
 * the name depends on it, this gives the message that says so.
 */
export function dependsOnPlaybook(
  analysis: Analysis,
  site: CallSite & Site,
  wanted: Wanted,
  name: string,
): string | undefined {
  const { project, content } = analysis;
  if (wanted !== 'role' && wanted !== 'task file') return undefined;
  const { callers } = content;
  if (callers.pathsTo(site, 8).some(([first]) => first && isType(first, 'playbook'))) return undefined;
  const unknown = `Whether the ${wanted} "${name}" is found is unknown, since no playbook is known to run this.`;
  const start = startOfTaskFile(project, site.path).context;
  const isFoundFrom = (baseFolder: string): boolean => {
    const context = changed(start, { baseFolder, includeFolders: ['.'] });
    const { targets } =
      wanted === 'role'
        ? findRole(project, name, context, project.catalog.scopeAt(baseFolder, true))
        : findTaskFile(project.loader, name, context, false, site.path);
    return targets.length > 0;
  };
  // Then it was missed because of the includes above, and not because of the guess.
  if (isFoundFrom(start.baseFolder)) return undefined;
  const namesPlaybookFolder = /\{\{\s*playbook_dir\b/.test(name);
  // In a large repository, some playbook far away has a file of any common name beside it.
  const isNear = (folder: string): boolean =>
    isWithin(basename(folder) === 'playbooks' ? dirname(folder) : folder, site.path);
  const folder = playbookFolders(analysis).find((each) => (namesPlaybookFolder || isNear(each)) && isFoundFrom(each));
  if (folder !== undefined) return `${unknown} A playbook in ${project.workspace.label(folder)}/ would find it.`;
  return namesPlaybookFolder ? unknown : undefined;
}
