import { join } from 'node:path';
import type { Diagnostic } from '../../base/diagnostics.js';
import { compareText } from '../../base/order.js';
import { splitFqcn } from '../../catalog/plugins.js';
import type { Project } from '../../project/open.js';
import { unreachedDetailsOf } from '../out-of-reach.js';
import type { Coverage } from '../types.js';

export interface CoverCommands {
  readonly clone: string | null;
  readonly command: string;
}

/** What the scan of a template found beside its figures. */
export interface TemplateFigures {
  /** Why tasks may be missing from the figures. */
  readonly gaps: readonly string[];
  /** Why its covered tasks may not count after all, or others may. */
  readonly doubts: readonly string[];
  /** The collections that it uses from the project's requirements, if those were not fetched. */
  readonly unfetched: readonly string[];
  readonly notes: readonly string[];
  /** The variables that decide which tasks it has. */
  readonly consulted: readonly string[];
  /** Those of them whose values are not known. */
  readonly unsettled: readonly string[];
  readonly hasRequirements: boolean;
  /** The modules that `cover` would write a query for. */
  readonly coverable: readonly string[];
  readonly hasImage?: boolean;
  readonly cover?: CoverCommands;
}

const HIDES_TASKS = /^(missing-(role|include|playbook)|templated-target|limit-exceeded|outside-source)$/;
const LOSES_NODES = /^(job-loses-nodes|query-file-invalid|collection-twice)$/;

/** What a template's verdict must know of its scan. `isInstalled`: whether what the project declares was fetched. */
export function templateFiguresOf(project: Project, coverage: Coverage, isInstalled: boolean): TemplateFigures {
  const { declared, variables } = project;
  const first = (found: readonly Diagnostic[], lead: string): string[] => {
    const [{ file, line, message } = { file: '', line: null, message: '' }] = found;
    const more = found.length > 1 ? ` Its coverage.json has ${found.length - 1} more.` : '';
    return found.length > 0 ? [`${lead}${file}${line ? `:${line}` : ''}: ${message}${more}`] : [];
  };
  const losses = coverage.diagnostics.filter(({ code }) => LOSES_NODES.test(code));
  // A path in ansible.cfg that leads outside is the image's, and what it fails to give is reported where it is called.
  const hidesTasks = ({ code, file }: Diagnostic): boolean => HIDES_TASKS.test(code) && file !== 'ansible.cfg';
  const gaps = coverage.diagnostics.filter(
    (each) => !losses.includes(each) && (each.severity === 'error' || hidesTasks(each)),
  );
  return {
    gaps: first(gaps, 'Tasks may be missing. '),
    doubts: first(losses, ''),
    unfetched: isInstalled ? [] : unfetchedIn(project, coverage),
    notes: [
      ...first(
        coverage.diagnostics.filter(({ code }) => code === 'listing-fails'),
        '',
      ),
      ...unreachedDetailsOf(coverage.tasks),
      ...(coverage.tags?.idle ?? []).map((tag) => `Its tag ${tag} changes nothing.`),
    ],
    consulted: [...variables.consulted].sort(compareText),
    unsettled: [...variables.unsettled].sort(compareText),
    hasRequirements: declared.length > 0,
    coverable: coverage.afterCover?.modules ?? [],
  };
}

/** AWX installs what a project requires before each job, and that goes before the image's copy. */
function unfetchedIn({ declared, workspace }: Project, { tasks, collections }: Coverage): string[] {
  const used = new Set(
    tasks.flatMap(({ module, status }) => (module && status !== 'exempt' ? splitFqcn(module)[0] : [])),
  );
  const pending = declared.filter(({ type, name, version, path }) => {
    const isSettled =
      workspace.files.isFolder(join(workspace.source.home, 'collections', 'ansible_collections', ...name.split('.'))) ||
      collections.some(
        (each) => each.name === name && each.version !== null && each.version === version?.replace(/^==/, ''),
      );
    return (
      type === 'collection' &&
      used.has(name) &&
      !isSettled &&
      /^(collections\/)?requirements\./.test(workspace.label(path))
    );
  });
  return pending.map(({ name }) => name);
}
