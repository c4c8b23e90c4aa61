import type { Diagnostic } from '../base/diagnostics.js';
import { pathsTo, withinDepth } from '../graph/filter.js';
import type { CallGraph } from '../graph/types.js';
import type { TextSource } from '../source/open.js';
import type { SourceOptions, TagOptions } from './options.js';
import { scan } from './scan.js';

interface GraphPart {
  /** Only what reaches this module. */
  readonly to?: string;
  /** Only what lies within this many steps of an entry point. */
  readonly depth?: number;
}

export async function callGraph(
  source: string | TextSource,
  options: SourceOptions & TagOptions,
  { to, depth }: GraphPart,
): Promise<{ graph: CallGraph; diagnostics: readonly Diagnostic[] }> {
  const { graph, coverage } = await scan(source, options);
  const reaching = to === undefined ? graph : pathsTo(graph, to, coverage.tags !== undefined);
  return { graph: depth === undefined ? reaching : withinDepth(reaching, depth), diagnostics: coverage.diagnostics };
}
