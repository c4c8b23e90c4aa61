import { variablesReport, type VariablesReport } from '../calls/flow/variables-report.js';
import { VariableFlow } from '../calls/flow/winning-definition.js';
import { followCalls } from '../calls/follow.js';
import { requireContent } from '../project/fail-if-empty.js';
import { withProject } from '../project/open.js';
import type { TextSource } from '../source/open.js';
import { settingsOf, type SourceOptions } from './options.js';

export interface VariablesOptions extends SourceOptions {
  /** Explain only this variable, with its values and the definition that wins at each use. */
  readonly name?: string;
}

/** Where each variable is set and used. */
export async function variables(
  source: string | TextSource = '.',
  options: VariablesOptions = {},
): Promise<VariablesReport> {
  return withProject(source, settingsOf('vars', options), 'content', (project) => {
    requireContent(project);
    const flow = new VariableFlow(project.loader, followCalls(project), project.variables);
    return variablesReport(project.workspace, flow, options.name ?? null);
  });
}
