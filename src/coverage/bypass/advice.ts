import { existsSync } from 'node:fs';
import { remember } from '../../base/maps.js';
import { packagePath, packageText } from '../../base/package.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { shippedNoNode, shippedUnnamed } from '../../queries/shipped/read-shipped.js';
import type { Bypass } from '../types.js';
import type { Work } from './work.js';

const advice = new Map<string, Omit<Bypass, 'tool'> | null>();

/**
 * Holds some work against what is shipped about its module. A module that touches no node shows that the command
 * touches none either. One whose result names no node is not advised, since using it would only turn the task into a gap.
 */
export function bypassFor({ tool, module }: Work): Bypass | undefined {
  if (module === undefined) return { tool, instead: null };
  const known = remember(advice, module, () => {
    if (!mayBeDecided(module)) return { instead: module };
    if (shippedNoNode(module) !== undefined) return null;
    const because = shippedUnnamed(module);
    return because === undefined ? { instead: module } : { instead: null, uncountable: { module, because } };
  });
  return known ? { tool, ...known } : undefined;
}

/** To parse a cloud's shipped file takes longer than to find all bypasses, and most modules are in neither of its lists. */
function mayBeDecided(module: string): boolean {
  const [collection, name] = splitFqcn(module);
  const path = `dist/queries/shipped/${collection}.yml`;
  const text = existsSync(packagePath(path)) ? packageText(path) : '';
  const start = text.search(/^(unnamed|no-node):/m);
  return start >= 0 && new RegExp(`\\b${name}\\b`).test(text.slice(start));
}
