import type { Calls } from '../../calls/calls.js';
import type { Project } from '../../project/open.js';
import { LEAVES_TASKS_OUT } from '../gates.js';

const LEAVES_CALLS_OUT = /^(missing-(role|playbook|include)|outside-source|submodule-skipped)$/;

/** Why a job of this project may run a task that the scan did not see. */
export function whyTasksMayBeUnseen({ workspace, isWhole }: Project, calls: Calls): string | undefined {
  if (!isWhole) return 'Only a part of the project was read.';
  if (workspace.hasExclusions) return 'Some files were left out, by --exclude or by exclude: in the config.';
  const at = ({ path, line }: { path: string; line: number }): string => `${workspace.label(path)}:${line}`;
  const unread = workspace.diagnostics
    .sorted()
    // A merge conflict in the written collection hides no task.
    .filter(({ file }) => !/(^|\/)ansible_collections\/playgraph\//.test(file))
    .find(({ code, severity }) => severity !== 'info' && (LEAVES_TASKS_OUT.test(code) || LEAVES_CALLS_OUT.test(code)));
  if (unread) return `${unread.file}${unread.line === null ? '' : `:${unread.line}`}: ${unread.message}`;

  // The project's own task files and roles are all read. A name that a variable gives may also mean an installed one.
  for (const [site, { wanted }] of calls.unfollowed)
    if (wanted === 'role' || wanted === 'playbook' || !workspace.contains(site.path))
      return `${at(site)}: The name of the ${wanted} depends on a variable.`;
  for (const [site, targets] of calls.bySite)
    if ('line' in site && targets.some(({ possible, target }) => possible && target.type === 'role'))
      return `${at(site)}: The name of the role depends on a variable.`;
  for (const [task, loads] of calls.loads)
    if (task.refusal ?? loads.some(({ resolution }) => resolution.failure === 'templated-action'))
      return `${at(task)}: The task's module is not known.`;
  return undefined;
}
