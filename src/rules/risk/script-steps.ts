import { posix } from 'node:path';
import { commandsOf, type Command } from './shell.js';

/** What a script does that bears on running a download. */
export type ScriptStep =
  | { readonly does: 'save'; readonly url: string; readonly paths: readonly string[] }
  | { readonly does: 'run'; readonly path: string }
  | { readonly does: 'run-download' | 'verify' };

const SHELL = /^((ba|z|da|k|a|fi)?sh|su)$/;
const INTERPRETER = /^((ba|z|da|k|a|fi)?sh|python[\d.]*|perl|ruby|node|php[\d.]*|pwsh|powershell(\.exe)?|source|\.)$/;
const VERIFIER = /^(sha\d*sum|md5sum|b2sum|gpgv?2?|cosign|minisign)$/;
const VERIFY_OPTION = /^(-c|--check|--verify|verify(-blob)?|-V\w*)$/;
const REDIRECT = /^\d?>>?$/;
const WEB_REQUEST = String.raw`(iwr|irm|Invoke-WebRequest|Invoke-RestMethod|[^\n;|]*\.DownloadString)\b`;
const INVOKE = String.raw`(iex|Invoke-Expression)\b`;
const POWERSHELL = new RegExp(
  String.raw`\b${INVOKE}[\s("&{$]*${WEB_REQUEST}|\b(iwr|irm|Invoke-WebRequest|Invoke-RestMethod|DownloadString)\b[^\n;|]{0,500}\|\s*${INVOKE}`,
  'i',
);
const DEEPEST = 3;

export function runsDownloadInPowerShell(script: string): boolean {
  return POWERSHELL.test(script.replace(/^\s*#.*/gm, ''));
}

/** Without `hasShell` the text is one command, to which a pipe or `$(…)` is only an argument. */
export function stepsOf(script: string, start: string, hasShell: boolean, depth = 0): ScriptStep[] {
  let folder = start;
  const placed = (path: string): string => posix.normalize(/^[/{~$]/.test(path) ? path : posix.join(folder, path));
  const commands = hasShell
    ? commandsOf(script)
    : commandsOf(script.replaceAll('\n', ' '))
        .slice(0, 1)
        .map((command) => ({ ...command, substituted: new Map<number, never>() }));

  return commands.flatMap((command): ScriptStep[] => {
    const { words, source, substituted } = command;
    const program = programOf(command);
    const givesDownload = (index: number, isFile: boolean): boolean =>
      substituted.get(index)?.isFile === isFile && printsDownload(substituted.get(index)?.commands.at(-1));
    if (program === 'cd') folder = placed(words[1] ?? '');
    if (program === 'gpgv' || (VERIFIER.test(program) && words.some((word) => VERIFY_OPTION.test(word))))
      return [{ does: 'verify' }];
    const fetched = fetchOf(command);
    if (fetched) return fetched.file ? [{ does: 'save', url: fetched.url, paths: [placed(fetched.file)] }] : [];
    if (givesDownload(program === 'eval' ? 1 : 0, false)) return [{ does: 'run-download' }];
    if (!INTERPRETER.test(program) && program !== 'su') {
      // A bare name is looked for on the PATH, and not in the working directory.
      const [path = ''] = words;
      return [{ does: 'run', path: path.includes('/') ? placed(path) : path }];
    }
    const { takes, index } = scriptOf(program, words);
    if (takes === 'nothing') return [];
    if (takes === 'input') return printsDownload(source) ? [{ does: 'run-download' }] : [];
    if (givesDownload(index, takes === 'file')) return [{ does: 'run-download' }];
    const word = words[index] ?? '';
    if (takes === 'file') return [{ does: 'run', path: placed(word) }];
    return SHELL.test(program) && depth < DEEPEST ? stepsOf(word, folder, true, depth + 1) : [];
  });
}

function programOf({ words: [program = ''] }: Command): string {
  if (/^\{\{ansible_(python|playbook_python)[\w.]*\}\}$/.test(program)) return 'python';
  return program.slice(program.lastIndexOf('/') + 1);
}

/** Where an interpreter takes its script from: its input, or the word at `index` as a file or as code. */
function scriptOf(
  program: string,
  words: readonly string[],
): { takes: 'input' | 'file' | 'code' | 'nothing'; index: number } {
  const isShell = SHELL.test(program);
  const codeOption = isShell ? /^-[a-z]*c[a-z]*$/ : /^-([a-zA-Z]*[ceE]|r|Command)$/;
  for (let index = 1; index < words.length; index++) {
    const word = words[index] as string;
    if (codeOption.test(word)) return { takes: 'code', index: index + 1 };
    if (program === 'su') continue;
    if (isShell ? /^-[a-z]*n$/.test(word) : /^-[ml]$/.test(word)) return { takes: 'nothing', index };
    if (word === '<<<') return { takes: 'code', index: index + 1 };
    if (word === '<') return { takes: 'file', index: index + 1 };
    const namesInput = word === '-' || word === '/dev/stdin' || (word === '--' && program.startsWith('php'));
    if (namesInput || (isShell && /^-[a-z]*s[a-z]*$/.test(word))) break;
    if (REDIRECT.test(word) || (isShell && /^-[a-z]*o$/.test(word))) index++;
    else if (!word.startsWith('-')) return { takes: 'file', index };
  }
  return { takes: 'input', index: 0 };
}

function printsDownload(command: Command | undefined): boolean {
  let from = command;
  while (from && /^(tee|cat|sed|tr|tac|gunzip|zcat)$/.test(programOf(from))) from = from.source;
  const fetched = from && fetchOf(from);
  return fetched !== undefined && fetched.file === undefined;
}

/** What `curl` or `wget` fetches. There is no `file` when it goes to standard output. */
function fetchOf(command: Command): { url: string; file: string | undefined } | undefined {
  const program = programOf(command);
  if (program !== 'curl' && program !== 'wget') return undefined;
  const words = command.words.slice(1);
  const valueOf = (pattern: RegExp): string | undefined => {
    const index = words.findIndex((word) => pattern.test(word));
    return index < 0 ? undefined : words[index]?.replace(pattern, '') || words[index + 1];
  };
  const named = valueOf(program === 'curl' ? /^(-[a-zA-Z]*?o|--output$)/ : /^(-[a-zA-Z]*?O|--output-document=?)/);
  const redirected = valueOf(/^1?>>?$/);
  const operands = words.filter((word) => word !== named && word !== redirected);
  const url = operands.find((word) => word.includes('://')) ?? operands.findLast((word) => /^[^->\d]/.test(word)) ?? '';
  if (named !== undefined) return { url, file: named === '-' ? redirected : named };
  if (program === 'wget')
    return { url, file: posix.join(valueOf(/^(-P|--directory-prefix=?)/) ?? '', fileNameOf(url)) };
  const keepsName = words.some((word) => /^(-[a-zA-Z]*O[a-zA-Z]*|--remote-name)$/.test(word));
  return { url, file: keepsName ? fileNameOf(url) : redirected };
}

export function fileNameOf(url: string): string {
  return posix.basename(url.replace(/[?#].*/, ''));
}
