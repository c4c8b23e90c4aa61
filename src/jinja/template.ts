import { HOLE, type Pattern } from '../base/wildcards.js';
import type { Value } from '../yaml/values.js';

/** Text with Jinja in it. */
type Template = `${string}{${'{' | '%'}${string}`;

/** Stands for what only a run can tell. No lookup knows this variable. */
export const UNTOLD = '{{ _ }}';

export function isTemplate(value: Value | undefined): value is Template {
  if (typeof value !== 'string') return false;
  for (let at = value.indexOf('{'); at >= 0; at = value.indexOf('{', at + 1))
    if (value[at + 1] === '{' || value[at + 1] === '%') return true;
  return false;
}

export function patternOf(template: string): Pattern {
  let text = template;
  const [open, close] = [text.indexOf('{%'), text.lastIndexOf('%}')];
  if (open >= 0 && close > open) text = text.slice(0, open) + HOLE + text.slice(close + 2);
  const [head = '', ...rest] = text.split('{{');
  const filled = rest.map((part) => {
    const end = part.lastIndexOf('}}');
    return end < 0 ? HOLE : patternOfExpression(part.slice(0, end)) + part.slice(end + 2);
  });
  return (head + filled.join('')).replace(/\0+/g, HOLE);
}

/** Of a plain concatenation such as `os ~ '.yml'`, the quoted parts are known. */
function patternOfExpression(expression: string): Pattern {
  const terms = expression.split(/[~+]/).map((term) => /^(?:'([^']*)'|"([^"]*)"|[\w.]+)$/.exec(term.trim()));
  return terms.every((term) => term !== null) ? terms.map((term) => term[1] ?? term[2] ?? HOLE).join('') : HOLE;
}
