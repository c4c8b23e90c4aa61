// One line, with the cause and the remedy, from all that a failed ansible-galaxy has printed.
import { isAbsolute } from 'node:path';
import { redact } from '../../base/redact.js';
import { looksLikeUrl } from '../../source/git-url.js';
import type { Step, Wanted } from './requirement-steps.js';
import type { GalaxyFailure } from './run-galaxy.js';

const WAY_ON = {
  collection: 'give the collections with --collections-path or --index instead.',
  role: 'give the roles with --roles-path instead.',
};
const MESSAGE_START = /^ ?(?=\[[A-Z ]+\]: |ERROR! )/m;
const ERROR = /^(\[ERROR\]:|ERROR!) /;
/** The width at which ansible-core before 2.19 wraps a warning. */
const WIDTH = 79;

export function failureInWords(
  { isMissing, output }: GalaxyFailure,
  type: Step['type'],
  label: string,
  wanted: readonly Wanted[],
): string {
  if (isMissing) return `--install needs ansible-galaxy, which was not found. Install ansible-core, or ${WAY_ON[type]}`;
  const cause = redact(causeIn(output, wanted))
    // The temporary folder differs at each run, and would push the cause past the cut.
    .replace(/ in directory .*? \(rc=\d+\) -( Cloning into '.*?'\.\.\.)?/, ':')
    .slice(0, 400)
    .replace(/[.\s]*$/, '');
  return `ansible-galaxy failed: ${cause}. Fix ${label}, or ${WAY_ON[type]}`;
}

function causeIn(output: string, wanted: readonly Wanted[]): string {
  const messages = output.split(MESSAGE_START);
  const last = messages.findLastIndex((each) => ERROR.test(each));
  const [earlier, warning, error] = [last - 2, last - 1, last].map((index) => messages[index] ?? '');
  if (!error) return unwrapped(output.trim().split('\n').slice(-3).join('\n'));
  if (!error.includes('--ignore-errors to skip failed roles')) {
    // For a collection, git prints its own cause, and the error only says which command failed.
    const ofGit = /^(fatal|error): .*/m.exec(messages.slice(0, last).join(''))?.[0];
    const said = textOf(error.split('\n\n')[0]);
    return ofGit ? `${ofGit.replace(/\.$/, '')}. ${said}` : said;
  }

  // For a role the error is only advice. The warning before it has the name, and the cause unless a download failed.
  const [, name, cause] = /^- (.*?) was NOT installed successfully[:.] ?(?:- )?(.*)/.exec(textOf(warning)) ?? [];
  if (name === undefined) return textOf(warning || error);
  const absent = absentArchiveOf(wanted.find((each) => each.name === name));
  const why = absent ? `the project has no file ${absent}` : cause || textOf(earlier);
  return `the role ${name} was not installed: ${why}`;
}

/** ansible-galaxy takes a path that is no file for the name of a role on Galaxy, and so blames the server. */
function absentArchiveOf(role: Wanted | undefined): string | undefined {
  const { name, src = name, scm } = role?.entry ?? {};
  const isLeftRelative = typeof src === 'string' && !scm && !looksLikeUrl(src) && !isAbsolute(src);
  return isLeftRelative && /^[^+]*(\/[^+]*|\.(tar(\.\w+)?|tgz))$/.test(src) ? src : undefined;
}

function textOf(message = ''): string {
  return unwrapped(message).replace(/^(\[[A-Z ]+\]:|ERROR!) /, '');
}

/** A wrapped line may end within a URL, at a hyphen or at the full width. Only a whole URL can lose its password. */
function unwrapped(text: string): string {
  const lines = text.split('\n');
  let whole = '';
  for (const [index, line] of lines.entries()) {
    whole += line;
    const lastWord = whole.slice(whole.lastIndexOf(' ') + 1);
    const mayBeCut = line.length === WIDTH || line.length === WIDTH - 1 || lines[index + 1]?.startsWith('--');
    const isCut = /.-$/.test(lastWord) || (mayBeCut && /:(\/|$)/.test(lastWord));
    if (!isCut) whole += ' ';
  }
  return whole.replace(/\s+/g, ' ').trim();
}
