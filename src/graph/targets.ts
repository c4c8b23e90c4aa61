// What `--to` and `--changed-since` name: modules, roles and files.
import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../base/did-you-mean.js';
import { PlaygraphError } from '../base/errors.js';
import { unique } from '../base/maps.js';
import { isWithin } from '../base/paths.js';
import type { Calls } from '../calls/calls.js';
import type { Playbook } from '../content/playbook.js';
import type { Project } from '../project/open.js';

export interface Targets {
  readonly modules: ReadonlySet<string>;
  /** Files and folders, which need not exist any longer. A folder stands for all that is in it. */
  readonly paths: ReadonlySet<string>;
}

/** A name is a module that some task uses, or else a path, or else the name of a role. */
export function targetsOf(project: Project, calls: Calls, names: readonly string[], isByTags: boolean): Targets {
  const { workspace } = project;
  const { files, source } = workspace;
  const used = unique(
    [...calls.loads.keys()].flatMap((task) => calls.loadsOf(task).flatMap(({ resolution }) => resolution.module ?? [])),
  );
  const [modules, paths] = [new Set<string>(), new Set<string>()];
  const roles = unique([...Array.from(calls.roles, ({ path }) => path), ...project.discovered.roles]);
  const namesOf = (path: string): string[] => {
    const collection = calls.collectionOf.get(project.loader.role(path));
    return [basename(path), workspace.label(path), ...(collection ? [`${collection}.${basename(path)}`] : [])];
  };
  for (const name of names) {
    const path = [resolve(source.root, name), resolve(name)]
      .map((each) => join(workspace.identity(dirname(each)), basename(each)))
      .find((each) => (isWithin(source.home, each) || workspace.holds(each)) && files.kind(each));
    const found =
      path === undefined ? roles.filter((each) => namesOf(each).includes(name)) : [workspace.identity(path)];
    if (used.includes(name)) modules.add(name);
    else if (found.length > 0) found.forEach((each) => paths.add(each));
    else throw unknownTarget(name, used, [...files.names(source.root), ...roles.flatMap(namesOf)], isByTags);
  }
  return { modules, paths };
}

/** A playbook by its path from the source's root. */
export function playbookNamed({ workspace }: Project, calls: Calls, file: string): Playbook {
  const byFile = new Map(Array.from(calls.playbooks, (playbook) => [workspace.label(playbook.path), playbook]));
  const found =
    byFile.get(file) ?? byFile.get(workspace.label(workspace.identity(resolve(workspace.source.root, file))));
  if (found) return found;
  const hint = didYouMean(file, byFile.keys()) || ' Take one from coverage.playbooks.';
  throw new PlaygraphError(`${file} is not a playbook in the source.${hint}`);
}

function unknownTarget(name: string, modules: readonly string[], others: readonly string[], isByTags: boolean): Error {
  if (/[\\/]|\.(ya?ml|j2|json|cfg|py|sh)$/.test(name))
    return new PlaygraphError(
      `--to ${name} is not in the source.${didYouMean(name, others) || " Give its path from the source's root."}`,
    );
  const sameName = modules.find((module) => module.split('.').at(-1) === name.split('.').at(-1));
  const hint = sameName ? ` Did you mean ${sameName}?` : didYouMean(name, [...modules, ...others]);
  return new PlaygraphError(
    `No task ${isByTags ? 'that the tags select ' : ''}resolves to ${name}, and no role or file has that name.${hint || ' Run scan to list the modules in use.'}`,
  );
}
