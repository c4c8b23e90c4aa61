import { variablesReport, type VariablesReport } from '../calls/flow/variables-report.js';
import { VariableFlow } from '../calls/flow/winning-definition.js';
import { openContent } from '../project/open-by-name.js';
import type { TextSource } from '../source/open.js';
import { follow } from './follow.js';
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
  const settings = settingsOf('vars', options);
  using project = await openContent(source, settings);
  const { calls } = await follow(project, settings, { forStatuses: false });
  const flow = new VariableFlow(project.loader, calls, project.variables);
  return variablesReport(project.workspace, flow, options.name ?? null);
}
