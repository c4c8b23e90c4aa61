import type { Variable } from '../../variables/precedence.js';
import type { Analysis } from '../define-rule.js';
import type { ReportOptions } from '../types.js';

export function placeOf(
  { project }: Analysis,
  { path, line }: Pick<Variable, 'path' | 'line'>,
): Required<Pick<ReportOptions, 'file' | 'line'>> {
  return { file: project.workspace.label(path), line };
}

export function described(analysis: Analysis, variable: Variable): string {
  const { file, line } = placeOf(analysis, variable);
  return `${variable.kind} at ${file}:${line}`;
}
