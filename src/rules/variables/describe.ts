import type { Variable } from '../../variables/precedence.js';
import type { Analysis } from '../define-rule.js';

export function described(analysis: Analysis, variable: Variable): string {
  const { file, line } = analysis.placeOf(variable);
  return `${variable.kind} at ${file}:${line}`;
}
