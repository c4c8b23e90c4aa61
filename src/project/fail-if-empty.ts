import { PlaygraphError } from '../base/errors.js';
import type { Project } from './open.js';

export function requireContent({ workspace, catalog, discovered }: Project): void {
  const { playbooks, roles, taskFiles } = discovered;
  const { source, diagnostics } = workspace;
  if (playbooks.length + roles.length + taskFiles.length > 0 || (catalog.ownCollections.length > 0 && !source.file))
    return;
  const problems = diagnostics.sorted();
  const cause =
    problems.find(({ severity }) => severity === 'error') ??
    problems.find(({ code }) => source.file !== undefined || /^(limit-exceeded|file-unreadable)$/.test(code));
  if (cause)
    throw new PlaygraphError(
      `No Ansible content could be read. ${cause.file}${cause.line ? `:${cause.line}` : ''}: ${cause.message}`,
    );
  throw new PlaygraphError(
    `${source.info.location} holds no Ansible content. Give a project, role or collection folder, a playbook or a task file.`,
  );
}
