import { join, resolve } from 'node:path';
import { problem } from '../base/diagnostics.js';
import type { JsonObject } from '../base/json.js';
import { redact } from '../base/redact.js';
import type { Workspace } from '../source/workspace.js';
import { parseYaml } from '../yaml/parse.js';
import { asMapping, asText, dig, Mapping, Sequence, type Value } from '../yaml/values.js';
import type { ContentLoader } from './loader.js';
import { roleNameFromSource } from './role-layout.js';

/** A collection or role that the project declares. */
export interface Requirement {
  readonly type: 'collection' | 'role';
  /** For a collection from a URL or path that does not tell its name, that place. */
  readonly name: string;
  /** A range, or for git a branch, tag or commit. */
  readonly version: string | null;
  readonly file: string;
  readonly line: number;
}

interface RequirementEntry extends Omit<Requirement, 'file'> {
  readonly path: string;
  /** Whether `version` is a range that the installed collection is to lie in. */
  readonly isRange: boolean;
  /** The entry as `ansible-galaxy` takes it. It may hold a password. */
  readonly entry: JsonObject;
}

export interface DeclaredRequirement extends RequirementEntry {
  /** The file that it is installed with: its own, or the one that includes or names that. */
  readonly list: string;
  /** Whether AWX installs it when it updates the project. */
  readonly isInstalledByAwx?: boolean;
  /** Whether it goes into the execution environment's image, which the project's own requirements go before. */
  readonly isForImage?: boolean;
}

/** AWX's `project_update.yml` gives the first file that exists of each row to a command of its own. */
const AWX_FILES: readonly { names: readonly string[]; type?: Requirement['type'] }[] = [
  { names: ['collections/requirements.yml', 'collections/requirements.yaml'], type: 'collection' },
  { names: ['roles/requirements.yml', 'roles/requirements.yaml'], type: 'role' },
  { names: ['requirements.yaml', 'requirements.yml'] },
];

export function describeRequirements(workspace: Workspace, declared: readonly DeclaredRequirement[]): Requirement[] {
  return declared.map(({ type, name, version, path, line }) => ({
    type,
    name,
    version,
    file: workspace.label(path),
    line,
  }));
}

/** What the project declares, in the order in which it is installed. */
export function readRequirements(loader: ContentLoader): DeclaredRequirement[] {
  const { workspace } = loader;
  const { home } = workspace.source;
  const existing = (...names: readonly string[]): string[] =>
    names.map((name) => join(home, name)).filter((path) => workspace.files.isFile(path));
  const seen = new Set<string>();
  const warn = (path: string, code: string, line: number, message: string): void =>
    workspace.diagnostics.add(path, problem('warning', code, line, message));

  const ofFile = (path: string): RequirementEntry[] => {
    if (seen.has(path) || loader.kindOf(path) === 'playbook' || loader.kindOf(path) === 'tasks') return [];
    seen.add(path);
    const { value, problems } = loader.document(path);
    workspace.diagnostics.add(path, ...problems);
    return ofValue(value, path);
  };
  // ansible-galaxy takes an include from its working directory, which in AWX is the project's root.
  const named = (name: string, from: string, line: number): RequirementEntry[] => {
    const path = resolve(home, name);
    if (!workspace.permits(path, from)) workspace.reportOutside(from, line, name);
    else if (workspace.files.isFile(path)) return ofFile(path);
    else warn(from, 'requirement-invalid', line, `The requirements file ${name} was not found.`);
    return [];
  };
  const ofList = (type: Requirement['type'], list: Value | undefined, path: string): RequirementEntry[] =>
    (list instanceof Sequence ? list.items : []).flatMap((item, index) => {
      const line = (list as Sequence).lines[index] ?? 1;
      const include = asText(dig(item, 'include'));
      if (include !== undefined) return named(include, path, line);
      const declared = declare(type, entryOf(type, item, loader.document(path).text), path, line);
      if (declared.name !== '') return declared;
      warn(path, 'requirement-invalid', line, `This entry names no ${type}.`);
      return [];
    });
  const ofValue = (value: Value | undefined, path: string): RequirementEntry[] =>
    value instanceof Sequence
      ? ofList('role', value, path)
      : [...ofList('collection', dig(value, 'collections'), path), ...ofList('role', dig(value, 'roles'), path)];

  const ofEnvironment = (path: string): RequirementEntry[] => {
    const dependencies = asMapping(loader.variables(path)?.get('dependencies'));
    const galaxy = dependencies?.get('galaxy');
    const line = dependencies?.lineOf('galaxy') ?? 1;
    if (typeof galaxy !== 'string') return ofValue(galaxy, path);
    // For ansible-builder a text of several lines is the requirements themselves.
    if (!galaxy.includes('\n')) return named(galaxy, path, line);
    return ofValue(parseYaml('\n'.repeat(line) + galaxy, workspace.files.limits).value, path);
  };
  /** A command for one kind passes over the other. */
  const only = (type: Requirement['type'] | undefined, path: string): RequirementEntry[] =>
    ofFile(path).filter((each) => {
      if (type === undefined || each.type === type) return true;
      const message = `AWX installs only ${type}s from this file, so the job lacks ${each.name}. Move it to ${each.type}s/requirements.yml.`;
      warn(each.path, 'requirement-ignored', each.line, message);
      return false;
    });
  const ofManifest = (path: string): RequirementEntry[] => {
    const manifest = loader.document(path).value;
    const dependencies = asMapping(dig(dig(manifest, 'collection_info') ?? manifest, 'dependencies'));
    return [...(dependencies?.located() ?? [])].map(([name, range, line]) =>
      declare('collection', { name, version: asText(range) ?? '*' }, path, line),
    );
  };

  const listed = (paths: readonly string[], read: (path: string) => RequirementEntry[]): DeclaredRequirement[] =>
    paths.flatMap((list) => read(list).map((each) => ({ ...each, list })));

  const ofAwx = AWX_FILES.flatMap(({ names, type }) =>
    listed(existing(...names).slice(0, 1), (path) => only(type, path)),
  ).map((each, index, all) => {
    const later = all.slice(index + 1).find((other) => replaces(other, each));
    if (later) {
      const message = `AWX installs ${workspace.label(later.list)} after this file, so the job gets ${each.name} ${later.version}, not ${each.version}. Declare it once.`;
      warn(each.path, 'requirement-ignored', each.line, message);
    }
    return { ...each, isRange: each.isRange && !later, isInstalledByAwx: true };
  });
  const others = [
    ...listed(existing('meta/requirements.yml', 'meta/requirements.yaml'), ofFile),
    ...listed(existing('execution-environment.yml', 'execution-environment.yaml'), ofEnvironment).map((each) => ({
      ...each,
      isForImage: true,
    })),
    ...listed(existing('galaxy.yml', 'MANIFEST.json').slice(0, 1), ofManifest),
  ];
  for (const [taken = '', passed] of AWX_FILES.map(({ names }) => existing(...names))) {
    if (passed === undefined || seen.has(passed)) continue;
    const message = `AWX installs ${workspace.label(taken)} in place of this file. Join the two.`;
    warn(passed, 'requirement-ignored', 1, message);
  }
  return [...ofAwx, ...others];
}

/** Whether a later file asks for one exact version of a collection, and an earlier file for another. */
function replaces(later: DeclaredRequirement, earlier: DeclaredRequirement): boolean {
  if (later.name !== earlier.name || later.list === earlier.list) return false;
  const [next, first] = [later, earlier].map(
    ({ isRange, version }) => isRange && /^=?=?(\d+\.\d+\.\d[\w.+-]*)$/.exec(version ?? '')?.[1],
  );
  return Boolean(next && first) && next !== first;
}

function entryOf(type: Requirement['type'], item: Value, text: string): Record<string, string> {
  if (!(item instanceof Mapping)) {
    const written = asText(item) ?? '';
    const [, name, version] = /^(\w+\.\w+):(.+)$/.exec(written) ?? [];
    if (type === 'collection') return name && version ? { name, version } : { name: written };
    const [src = '', tag, alias] = written.split(',');
    return { src, ...(tag && { version: tag }), ...(alias && { name: alias }) };
  }
  const entry = Object.fromEntries(
    [...item].flatMap(([key, value]) => (asText(value) === undefined ? [] : [[key, asText(value) ?? '']])),
  );
  // YAML reads 1.10 as the number 1.1.
  const bare =
    typeof item.get('version') === 'number' &&
    /version: *([\d.]+)/.exec(text.split('\n')[item.lineOf('version') - 1] ?? '')?.[1];
  return bare ? { ...entry, version: bare } : entry;
}

function declare(
  type: Requirement['type'],
  entry: Record<string, string>,
  path: string,
  line: number,
): RequirementEntry {
  const { name, src, source, version = null } = entry;
  const common = { type, path, line, entry, version };
  if (type === 'role')
    return { ...common, name: redact(name ?? entry.role ?? roleNameFromSource(src ?? '')), isRange: false };
  const written = name ?? source ?? '';
  const built = /(\w+)-(\w+)-(\d[^/]*)\.tar\.gz$/.exec(written);
  if (built) return { ...common, name: `${built[1]}.${built[2]}`, version: built[3] ?? null, isRange: true };
  return {
    ...common,
    name: redact(written),
    isRange: /^\w+\.\w+$/.test(written) && (entry.type ?? 'galaxy') === 'galaxy',
  };
}
