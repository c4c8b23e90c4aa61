import { dirname } from 'node:path';
import { problem } from '../base/diagnostics.js';
import { limitName } from '../base/limits.js';
import { groupBy } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { Playbook, TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import type { Project } from '../project/open.js';
import type { RequestOf } from './arguments/request.js';
import type { Calls } from './calls.js';
import { startOfPlaybook, startOfRole, startOfTaskFile, type Start } from './entry-point-context.js';
import { calledByPlaybook, calledByRole, calledByTaskFile, entryPoints } from './entry-points.js';
import { connectHandlers } from './notify.js';
import { reportDependencyCycles } from './role-dependency-cycles.js';
import { Walker } from './walker.js';

export function followCalls(project: Project, requestOf: RequestOf = () => undefined): Calls {
  const { workspace, loader } = project;
  const walker = new Walker(project, { requestOf });
  const { calls } = walker;
  walkAll(project, walker);
  // A broken file of variables stops a run as a broken task file does.
  for (const role of calls.roles) loader.roleVariables(role);
  connectHandlers(calls, workspace.diagnostics, project.catalog.core.release);
  reportDependencyCycles(calls, workspace.diagnostics);
  if (calls.isFull) {
    const limit = limitName('possibleCalls', workspace.files.limits);
    const message = `Includes and roles whose names contain variables have more possible targets than ${limit}, so the later ones were not followed.`;
    workspace.diagnostics.add(workspace.source.root, problem('warning', 'limit-exceeded', null, message));
  }
  return calls;
}

/** Walks from the playbooks, then from the roles that they do not reach, then from the task files that are left. */
export function walkAll(project: Project, walker: Walker): void {
  walkPlaybooks(project, walker);
  walkRoles(project, walker);
  walkTaskFiles(project, walker);
}

function walkPlaybooks(project: Project, walker: Walker): void {
  const { workspace, loader, discovered } = project;
  const places = groupBy(discovered.playbooks, (path) => loader.playbook(path));
  const startsOf = (playbook: Playbook): Start[] => {
    const paths = places.get(playbook) ?? [];
    // A symlink in a folder above the playbook is the way that it is meant to be run.
    const above = paths.filter((path) => isWithin(dirname(path), dirname(dirname(playbook.path))));
    return (above.length > 0 ? above : paths).map((path) => startOfPlaybook(project, path));
  };
  const calledBy = (playbook: Playbook): string[] =>
    startsOf(playbook).flatMap((start) => calledByPlaybook(walker.finder, playbook, start));
  for (const playbook of entryPoints(workspace, [...places.keys()], walker.calls.playbooks, calledBy)) {
    walker.calls.starts.push(playbook);
    for (const { scope, context } of startsOf(playbook)) walker.run(scope, walker.playbook(playbook, context));
  }
}

function walkRoles(project: Project, walker: Walker): void {
  const { calls } = walker;
  const roles = project.discovered.roles.map((path) => project.loader.role(path));
  const walk = (role: Role): void => {
    const { scope, context, collection } = startOfRole(project, role.path);
    walker.run(scope, walker.role(role, collection, context));
  };
  const calledBy = (role: Role): string[] => calledByRole(project, role, startOfRole(project, role.path));
  for (const role of entryPoints(project.workspace, roles, calls.roles, calledBy)) {
    calls.starts.push(role);
    walk(role);
  }
  // A role that is called only with `tasks_from` has not had its `main` walked.
  roles.filter((role) => !calls.bySite.get(role)?.some(({ kind }) => kind === 'tasks')).forEach(walk);
}

function walkTaskFiles(project: Project, walker: Walker): void {
  const files = project.discovered.taskFiles.map((path) => project.loader.taskFile(path));
  const calledBy = (file: TaskFile): string[] => calledByTaskFile(project, file, startOfTaskFile(project, file.path));
  for (const file of entryPoints(project.workspace, files, walker.calls.taskFiles, calledBy)) {
    walker.calls.starts.push(file);
    const { scope, context } = startOfTaskFile(project, file.path);
    walker.run(scope, walker.taskFile(file, context));
  }
}
