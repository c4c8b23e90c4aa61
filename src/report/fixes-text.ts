import { createTwoFilesPatch } from 'diff';
import { groupBy } from '../base/maps.js';
import type { ShownFix } from '../rules/fix.js';
import type { Finding } from '../rules/types.js';
import { count, plain } from './terminal.js';

export function renderDiff(fixes: readonly ShownFix[]): string {
  return fixes
    .map(({ file, before, after }) => {
      const patch = createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 });
      return patch.slice(patch.indexOf('--- '));
    })
    .join('');
}

/** Names each rule, since `--fix` also runs those with fixes that a plain check leaves out. */
export function renderFixed(fixed: readonly Finding[]): string {
  const files = new Set(fixed.map(({ file }) => file)).size;
  const rules = [...groupBy(fixed, ({ rule }) => rule)].map(([rule, all]) => `${plain(rule)} (${all.length})`);
  const which = rules.length > 0 ? ` The rules: ${rules.join(', ')}. --only and --skip choose them.` : '';
  return `Fixed ${count(fixed.length, 'finding')} in ${count(files, 'file')}.${which}\n`;
}
