export const HOLE = '\0';

/** Text in which each Jinja expression is a hole that anything may fill. */
export type Pattern = string;

/** A pattern from text in which `*` is the hole. */
export function patternOfGlob(glob: string): Pattern {
  return glob.replaceAll('*', HOLE);
}

/** Whether a pattern has enough of its own to narrow anything down. */
export function saysSomething(pattern: Pattern): boolean {
  return /[\p{L}\p{N}]/u.test(pattern);
}

export function matches(pattern: Pattern, text: string): boolean {
  const middle = pattern.split(HOLE);
  const first = middle.shift() ?? '';
  const last = middle.pop();
  if (last === undefined) return pattern === text;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of middle) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}
