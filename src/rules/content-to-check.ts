import { basename } from 'node:path';
import type { Calls } from '../calls/calls.js';
import { noLogLookupOf } from '../calls/no-log-lookup.js';
import { isType } from '../content/content-item.js';
import { playsOf, type Playbook, type TaskFile } from '../content/playbook.js';
import type { Role } from '../content/role.js';
import { ProjectGraph } from '../graph/project-graph.js';
import type { Project } from '../project/open.js';
import type { Analysis, Subject } from './define-rule.js';
import type { QueryFileSubject } from './queries-to-check.js';
import { TaskView } from './task-view.js';

export function analysisOf(project: Project, calls: Calls, queryFiles: readonly QueryFileSubject[]): Analysis {
  const { workspace, catalog, discovered } = project;
  const isOwn = (path: string): boolean =>
    discovered.files.has(path) ||
    (workspace.contains(path) && !/(^|\/)collections\/ansible_collections\//.test(workspace.label(path)));
  const tasks: TaskView[] = [];
  const lookup = noLogLookupOf(catalog, calls);
  calls.eachTask((task, loads) => {
    if (isOwn(task.path)) tasks.push(new TaskView(task, loads, catalog, calls.isSecret(task), lookup));
  });
  const placeOf: Analysis['placeOf'] = ({ path, line }) => ({ file: workspace.label(path), line });
  return { project, content: new ProjectGraph(project, calls), queryFiles, tasks, isOwn, placeOf };
}

/** The nodes that rules look at. With `everything`, also those that only custom rules ask for. */
export function subjectsOf(
  { project, content, queryFiles, tasks, ...analysis }: Analysis,
  everything: boolean,
): Subject[] {
  const { loader } = project;
  const label = (path: string): string => loader.workspace.label(path);
  const inGraph = (type: Subject['type'], id: string, file: string, line: number, more?: Partial<Subject>): Subject => {
    return { type, id, file, line, node: () => ({ ...content.callGraph.getNodeAttributes(id), id }), ...more };
  };
  const given = (node: ReturnType<Subject['node']> & { file: string }, more?: Partial<Subject>): Subject => {
    return { type: node.type, id: node.id, file: node.file, line: 1, node: () => node, ...more };
  };
  const isOwn = ({ path }: { path: string }): boolean => analysis.isOwn(path);
  const { playbooks, roles, taskFiles } = content.calls;
  const unit = (each: Playbook | Role | TaskFile): Subject =>
    inGraph(each.type, each.id, label(each.path), 1, each.type === 'role' ? { behind: each } : {});
  const plays = [...playbooks].filter(isOwn).flatMap(playsOf);

  const common = [
    inGraph('project', 'project', '.', 1, { behind: project }),
    ...[...roles].filter(isOwn).map(unit),
    ...plays.map((play) => inGraph('play', play.id, label(play.path), play.line, { behind: play })),
    ...tasks.map((view) =>
      inGraph('task', view.task.id, label(view.task.path), view.task.line, {
        behind: view,
        endLine: view.task.data.endLine,
      }),
    ),
    ...queryFiles.flatMap((behind) => {
      const file = label(behind.place.path);
      return [
        given({ type: 'queryfile', id: `queryfile:${file}`, name: basename(file), file }, { behind }),
        ...behind.queries.map((query) => {
          const { key, line, program = null, data } = query.entry;
          return given(
            { type: 'query', id: key, name: key, file, line, query: program },
            { behind: query, line, endLine: data?.endLine },
          );
        }),
      ];
    }),
  ];
  if (!everything) return common;
  const blocks = content.callers.written.filter((each) => isType(each, 'block')).filter(isOwn);
  return [
    ...common,
    ...[...playbooks, ...taskFiles].filter(isOwn).map(unit),
    ...blocks.map(({ id, path, line }) => inGraph('block', id, label(path), line)),
    ...content.callGraph
      .filterNodes((_, { type }) => type === 'module' || type === 'collection')
      .map((id) => inGraph(content.callGraph.getNodeAttribute(id, 'type'), id, '.', 1)),
    ...[...project.discovered.files].flatMap(([path, kind]) => {
      const file = label(path);
      return kind === 'other'
        ? []
        : given({
            type: 'file',
            id: `file:${file}`,
            name: basename(file),
            file,
            kind,
            lines: loader.document(path).text.replace(/\n$/, '').split('\n'),
          });
    }),
  ];
}
