import { basename, isAbsolute, parse } from 'node:path';
import type { Files } from '../source/files.js';
import { cachedFor, remember } from '../source/maps.js';
import type { Workspace } from '../source/workspace.js';

const HOLE = '\0';

/** Text in which each Jinja expression is a hole that anything may fill. */
export type Pattern = string;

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

/** The existing paths under a folder that fit a pattern. A hole is one name, but a leading one may also be the folder. */
export function expand(workspace: Workspace, folder: string, pattern: Pattern): readonly string[] {
  // `/tmp/{{ name }}.yml` means a file of the machine that runs the job, not of this one.
  if (isAbsolute(pattern) && !workspace.holds(pattern)) return [];
  const { files } = workspace;
  return remember(expansionsIn(files, folder), pattern, () => pathsFitting(files, folder, pattern));
}

const expansionsIn = cachedFor<Files, string, Map<Pattern, string[]>>(() => new Map());

function pathsFitting(files: Files, folder: string, pattern: Pattern): string[] {
  let paths = [isAbsolute(pattern) ? parse(folder).root : folder];
  for (const [index, part] of pattern.split('/').entries()) {
    paths = paths.flatMap((path) => {
      if (!part.includes(HOLE)) return files.kind(files.resolve(path, part)) ? files.resolve(path, part) : [];
      const start = part.slice(0, part.indexOf(HOLE));
      const names = files
        .names(path)
        .filter((name) => name.startsWith(start) && !name.startsWith('.') && matches(part, name));
      return [
        ...(index === 0 && part === HOLE && pattern !== HOLE ? [path] : []),
        ...names.map((name) => files.resolve(path, name)),
      ];
    });
  }
  return paths;
}

/** Fills in the variables whose value Ansible takes from the content's place. */
export function withKnownFolders(target: string, playbookFolder: string, role: string | undefined): string {
  if (!target.includes('{{')) return target;
  const known = new Map([
    ['playbook_dir', playbookFolder],
    ['role_path', role],
    ['role_name', role && basename(role)],
  ]);
  return target.replace(/\{\{\s*(\w+)\s*\}\}/g, (whole, name: string) => known.get(name) ?? whole);
}
