import type { Code } from './python-code.js';

/** Cmdlets are `Verb-Noun`, so their names can be picked out with no parser. */
export function readPowerShell(whole: string): Code {
  const all = (text: string, pattern: RegExp): string[] =>
    Array.from(text.matchAll(pattern), (match) => match.slice(1).find(Boolean) ?? '');
  const source = whole.replace(/<#[^]*?#>/g, '').replace(/^\s*#.*/gm, '');
  const own = new Set(all(source, /\bfunction\s+([\w-]+)/gi));
  return {
    imports: all(
      whole,
      /^#(?:AnsibleRequires\s+-PowerShell|Requires\s+-Modules?)\s+([\w.]+)|\bImport-Module\s+(?:-Name\s+)?["']?([A-Za-z][\w.-]*)/gim,
    ),
    calls: new Set(all(source, /(?<![\w$-])([A-Z][a-z]+(?:To|From)?-[A-Z]\w+)/g).filter((name) => !own.has(name))),
    strings: all(source, /"([^"\n]*)"|'([^'\n]*)'/g),
    programs: all(source, /\b([\w-]+)\.exe\b/g),
    options: new Map(
      all(source, /^\s*(\w+)\s*=\s*@\{\s*(?:type|required|default)\b|Get-AnsibleParam\b.*?-name\s+["']?(\w+)/gim).map(
        (name) => [name, undefined],
      ),
    ),
  };
}
