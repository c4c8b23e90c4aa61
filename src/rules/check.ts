import { basename } from 'node:path';
import { describeRequirements } from '../content/requirements.js';
import { buildGraph } from '../graph/build.js';
import { link } from '../graph/link.js';
import { requireContent, withProject, type Project, type SourceOptions } from '../graph/project.js';
import type { CallGraph } from '../graph/types.js';
import { withJq, type Jq } from '../queries/jq/jq.js';
import { Prober } from '../queries/prober.js';
import { compareText } from '../source/order.js';
import type { TextSource } from '../source/source.js';
import type { Analysis, Subject } from './analysis.js';
import { BUILTIN_RULES } from './builtin.js';
import { querySubjects } from './query-subjects.js';
import type { CheckReport, Finding, RuleContext } from './types.js';

export type CheckOptions = SourceOptions;

/** Runs rules over a collection, a project, one query file or a folder of external ones. */
export function check(source: string | TextSource = '.', options: CheckOptions = {}): Promise<CheckReport> {
  return withProject(source, options, 'content', (project) => withJq((jq) => checkProject(project, jq)));
}

async function checkProject(project: Project, jq: Jq): Promise<CheckReport> {
  const { catalog } = project;
  const { workspace } = catalog.store;
  const linked = link(catalog, project.inventory, project.variables);
  const prober = new Prober(catalog, project.externalQueries, project.samples, jq);
  const queryFiles = await querySubjects(project, linked, prober);
  if (queryFiles.length === 0) requireContent(project);
  prober.samples.reportUnused();
  const analysis: Analysis = { project, linked, queryFiles };
  const subjects = queryFiles.flatMap((behind): Subject[] => {
    const file = workspace.label(behind.place.path);
    return [
      { behind, node: { type: 'queryfile', id: `queryfile:${file}`, name: basename(file), file } },
      ...behind.queries.map((query): Subject => {
        const { key, line, program = null } = query.entry;
        return { behind: query, node: { type: 'query', id: key, name: key, file, line, query: program } };
      }),
    ];
  });
  let graph: CallGraph | undefined;
  const findings: Finding[] = [];
  for (const rule of BUILTIN_RULES) {
    for (const { node, behind } of subjects) {
      if (!behind || !rule.on.some((type) => type === node.type)) continue;
      const context: RuleContext = {
        node,
        get graph() {
          return (graph ??= buildGraph(
            catalog,
            linked,
            describeRequirements(catalog.store, project.declared),
            new Map(),
          ));
        },
        report(message, { severity = rule.severity, line = 'line' in node ? node.line : 1, details } = {}) {
          findings.push({
            rule: rule.id,
            severity,
            file: ('file' in node && node.file) || '.',
            line,
            subject: node.id,
            message,
            ...(details && { details }),
          });
        },
      };
      rule.inspect(context as never, behind, analysis);
    }
  }
  findings.sort((a, b) => compareText(a.file, b.file) || a.line - b.line || compareText(a.rule, b.rule));
  const count = (wanted: string): number => findings.filter(({ severity }) => severity === wanted).length;
  const summary = {
    error: count('error'),
    warning: count('warning'),
    info: count('info'),
    queries: queryFiles.flatMap(({ queries }) => queries).length,
    tasks: linked.ways.size,
  };
  const diagnostics = workspace.diagnostics.sorted().filter(({ code }) => code !== 'query-file-invalid');
  return { format: 'playgraph-findings', version: 1, source: workspace.source.info, summary, findings, diagnostics };
}
