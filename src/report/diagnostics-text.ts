import { SEVERITIES, type Diagnostic } from '../base/diagnostics.js';
import { count, paletteOf, place, plain, type TextOptions } from './terminal.js';

const SHOWN = 5;

/** These cost a whole job's nodes or a whole usage report, so other problems must not push them out of view. */
const isGrave = ({ code }: Diagnostic): boolean => code === 'job-loses-nodes' || code === 'job-stops-report';

/** Lost jobs first, then errors, then other warnings. Notes appear only with --verbose. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], options: TextOptions): string {
  const palette = paletteOf(options);
  const paint = { error: palette.red, warning: palette.yellow, info: palette.dim };
  const severities = options.verbose ? SEVERITIES : ['error', 'warning'];
  const bySeverity = severities.flatMap((wanted) => diagnostics.filter(({ severity }) => severity === wanted));
  const all = [...bySeverity.filter(isGrave), ...bySeverity.filter((each) => !isGrave(each))];
  const shown = options.verbose ? all : all.slice(0, SHOWN);
  const lines = shown.map((each) => `${paint[each.severity](each.severity)}: ${place(each)}: ${plain(each.message)}`);
  if (all.length > shown.length)
    lines.push(palette.dim(`… and ${count(all.length - shown.length, 'more problem')}; --verbose lists all.`));
  return lines.map((line) => `${line}\n`).join('');
}
