import type { FileKind } from '../content/file-kind.js';
import type { ProjectGraph } from '../graph/project-graph.js';

interface YamlFile {
  readonly path: string;
  readonly file: string;
  /** `unknown` for a file that was not looked at. */
  readonly kind: FileKind | 'unknown';
  /** Why it was not read. */
  readonly cause: string | null;
}

const UNREAD = /^(yaml-syntax|file-(binary|unreadable|vault)|limit-exceeded)$/;

/** Every YAML file in the source, also those that a scan passes over. */
export function yamlFilesOf({ project, calls }: ProjectGraph): YamlFile[] {
  const { workspace } = project;
  const { files, source, diagnostics } = workspace;
  const kinds = new Map<string, FileKind>([
    ...project.discovered.files,
    ...Array.from(calls.taskFiles, ({ path }) => [path, 'tasks'] as const),
    ...Array.from(calls.playbooks, ({ path }) => [path, 'playbook'] as const),
  ]);
  const unread = new Map(
    diagnostics.sorted().flatMap(({ code, file, message }) => (UNREAD.test(code) ? [[file, message]] : [])),
  );
  const isYaml = (path: string): boolean => (/\.ya?ml$/i.test(path) && !files.isFolder(path)) || kinds.has(path);
  const paths = source.file ? [source.file] : files.under(source.root, (name) => name === '.git').filter(isYaml);
  return paths.map((path) => {
    const identity = workspace.identity(path);
    const kind = kinds.get(identity) ?? 'unknown';
    const passedOver = workspace.isExcluded(path)
      ? 'It is excluded.'
      : 'It is installed content, or outside what was asked for, and no task reaches it.';
    const cause = unread.get(workspace.label(identity)) ?? (kind === 'unknown' ? passedOver : null);
    return { path, file: workspace.label(path), kind, cause };
  });
}
