import { shippedNoNode, shippedUnnamed } from '../../queries/shipped/read-shipped.js';
import { rulesFitting, taskRulesOf } from '../../queries/shipped/task-rules.js';
import type { Bypass } from '../types.js';
import type { Work } from './work.js';

/**
 * Holds some work against what is shipped about its module. A module that touches no node shows that the command
 * touches none either. One whose result names no node is not advised, since using it would only turn the task into a gap.
 */
export function bypassFor({ tool, module, removes }: Work): Bypass | undefined {
  if (module === undefined) return { tool, instead: null };
  if (shippedNoNode(module) !== undefined) return undefined;
  const because = shippedUnnamed(module) ?? (removes ? whyRemovalIsUnnamed(module) : undefined);
  return because === undefined ? { tool, instead: module } : { tool, instead: null, uncountable: { module, because } };
}

function whyRemovalIsUnnamed(module: string): string | undefined {
  const rules = rulesFitting(taskRulesOf(module), { state: ['absent'] });
  return rules.every((rule) => rule?.gives === 'unnamed') ? rules[0]?.because : undefined;
}
