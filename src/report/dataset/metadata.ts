import { basename, dirname } from 'node:path';
import type { Pieces } from '../../base/atomic-write.js';
import { groupBy } from '../../base/maps.js';
import { compareText } from '../../base/order.js';
import { upwards } from '../../base/paths.js';
import { tasksOf } from '../../content/playbook.js';
import { roleAround } from '../../content/role-layout.js';
import { actionOf } from '../../content/task.js';
import type { ProjectGraph } from '../../graph/project-graph.js';
import type { Linting } from '../../rules/ansible-lint/fix-copy.js';
import { renderJson } from '../json.js';
import { sarifOf } from '../sarif.js';
import { columns, count, place, plain } from '../terminal.js';
import { yamlFilesOf } from '../yaml-file-list.js';
import { ownFiles } from './samples.js';

/** ansible-content-parser's entry for a file. */
type Lintable = ReturnType<typeof lintablesOf>[number];

/** The files that go with the samples, by their place in the output. */
export function metadataFiles(
  content: ProjectGraph,
  linting: Linting,
  samples: number | undefined,
): [string, Pieces][] {
  const lintables = lintablesOf(content, linting);
  const excluded = linting.failing;
  const rules = [...groupBy(linting.findings, ({ rule }) => rule)].map(([id, [first]]) => ({
    id,
    description: id,
    severity: first?.severity ?? 'error',
    tags: [],
  }));
  const diagnostics = content.project.workspace.diagnostics.sorted();
  const files = lintables.filter(({ filename }) => !excluded.includes(filename));
  const sarif = sarifOf(
    { rules, findings: linting.findings, diagnostics },
    { tool: 'ansible-lint', executionSuccessful: linting.ran },
  );
  return [
    ['report.txt', renderReport(content, lintables, linting, samples)],
    ['metadata/lint-result.json', renderJson({ files, excluded })],
    ['metadata/sarif.json', renderJson(sarif)],
  ];
}

/** The kinds are ansible-lint's words. */
function lintablesOf(content: ProjectGraph, { fixed }: Linting) {
  const { workspace } = content.project;
  const roles = new Set(content.project.discovered.roles);
  return yamlFilesOf(content).map(({ path, file, kind, cause }) => {
    const role = [...upwards(dirname(path), workspace.source.root)].find((folder) => roles.has(folder));
    const isHandlers = kind === 'tasks' && roleAround(workspace.files, path)?.folder.endsWith('handlers');
    const ofVariables = basename(dirname(path)) === 'meta' ? 'meta' : 'vars';
    const kinds = { playbook: 'playbook', tasks: isHandlers ? 'handlers' : 'tasks', variables: ofVariables };
    return {
      base_kind: 'text/yaml',
      dir: workspace.label(dirname(path)),
      exc: cause,
      filename: file,
      kind: kind === 'other' || kind === 'unknown' ? 'yaml' : kinds[kind],
      name: file,
      parent: role === undefined ? null : workspace.label(role),
      role: role === undefined ? '' : basename(role),
      stop_processing: cause !== null,
      updated: fixed.has(file),
    };
  });
}

function renderReport(
  content: ProjectGraph,
  lintables: readonly Lintable[],
  linting: Linting,
  samples: number | undefined,
): string {
  const tally = (names: readonly string[]): string[] =>
    columns([
      ...[...groupBy(names, (name) => name)]
        .sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b))
        .map(([name, all]) => [plain(name), all.length]),
      ['TOTAL', names.length],
    ]);
  const failing = new Set(linting.failing);
  const stateOf = ({ filename, updated, exc }: Lintable): string => {
    if (failing.has(filename)) return 'excluded';
    if (exc) return `not read: ${plain(exc)}`;
    return updated ? 'autofixed' : '';
  };
  const modules = ownFiles(content)
    .filter(([label]) => !failing.has(label))
    .flatMap(([, file]) => tasksOf(file).map((task) => actionOf(task) ?? '(none)'));
  const errors = linting.findings.filter(({ severity }) => severity === 'error');
  const sections = {
    'File counts per type': tally(lintables.map(({ kind }) => kind)),
    'List of Ansible files identified': columns(
      lintables.map((each) => [plain(each.filename), each.kind, stateOf(each)]),
    ),
    'Issues found by ansible-lint': [
      ...(linting.shortfall ? [`  ${plain(linting.shortfall)}`] : []),
      ...(linting.ran ? tally(linting.findings.map(({ rule, severity }) => `${severity} ${rule}`)) : []),
      ...(errors.length > 0 ? ['', ...columns(errors.map((each) => [place(each), plain(each.rule)]))] : []),
    ],
    'List of Ansible modules found in tasks': tally(modules),
  };
  const { location } = content.project.workspace.source.info;
  const head = `${plain(location)}: ${samples === undefined ? 'no samples were written' : count(samples, 'sample')}`;
  return `${[head, ...Object.entries(sections).flatMap(([title, lines]) => ['', `[ ${title} ]`, ...lines])].join('\n')}\n`;
}
