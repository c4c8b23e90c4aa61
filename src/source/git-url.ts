import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { PlaygraphError } from '../base/errors.js';
import { redact } from '../base/redact.js';

/** What the end of a URL selects: `#branch`, or Galaxy's `#/subdir,branch,name`, of which each part may be left out. */
interface Selection {
  readonly ref?: string;
  readonly subdir?: string;
}

export interface GitUrl extends Selection {
  /** What git is given. */
  readonly url: string;
  /** The URL without its secrets, and without what it selects. */
  readonly shown: string;
  /** The repository's own name. */
  readonly name: string;
  /** Takes this URL's secrets out of any text. */
  readonly scrub: (text: string) => string;
}

export function looksLikeUrl(text: string): boolean {
  return /^([a-z][\w+.-]+(:\/\/|::)|(git\+)?[^\s/@]+@[^\s/:]+:)/i.test(text);
}

export function parseGitUrl(given: string): GitUrl {
  const text = given.slice(0, lengthOfUrl(given));
  const { name: ownName, ...selection } = selectionOf(given.slice(text.length));
  const url = text.replace(/^git\+/, '');
  // The user part runs to the last @, since a pasted password may hold any character.
  const user = /^(?:https?|ssh):\/\/([^/:]*:(?!\d+\/).*|[^/]*)@/is.exec(url)?.[1] ?? /^([^/@]*:[^/@]*)@/.exec(url)?.[1];
  const isSecret = user !== undefined && (user.includes(':') || !/^ssh/i.test(url));
  const shown = redact((isSecret ? text.replace(`${user}@`, '') : text).replace(/\?.*/s, ''));
  const secret = isSecret ? user.slice(user.indexOf(':') + 1) : '';
  const secrets = [secret, decoded(secret), /\?(.+)/s.exec(url)?.[1] ?? ''].filter((each) => each.length > 3);
  const scrub = (message: string): string =>
    secrets.reduce((rest, each) => rest.replaceAll(each, '***'), redact(message));

  // `ext::` runs a command, and ssh would read a host or user that starts with a dash as an option.
  const isAllowed = /^((https?|ssh|git):\/\/(?!-)(?![^/]*@-)|file:\/\/|\w[\w.-]*@\w[\w.-]*:(?![-:]))/i.test(url);
  if (!isAllowed || /\p{Cc}/u.test(given)) {
    throw new PlaygraphError(`${shown} is refused as a git URL. Use https://, ssh://, user@host:path or file://.`);
  }
  const name = ownName?.replace(/.*[/\\]/, '') || shown.replace(/(\/?\.git)?\/*$/, '').replace(/.*[/:]/s, '');
  return { url, shown, name: /^\w/.test(name) ? name : 'source', scrub, ...selection };
}

/** What the URL and the options select together. `refOption` is the name under which the ref was given. */
export function agreedSelection(url: GitUrl, { ref, subdir }: Selection, refOption = '--ref'): Selection {
  const refuse = (own: string, other: string): never => {
    throw new PlaygraphError(`The URL of ${url.shown} names ${own}, but ${other}. Give only one of them.`);
  };
  if (url.ref !== undefined && ref !== undefined && url.ref !== ref) refuse(url.ref, `${refOption} is ${ref}`);
  if (url.subdir !== undefined && subdir !== undefined && url.subdir !== folderOf(subdir))
    refuse(`the folder ${url.subdir}`, `--subdir is ${subdir}`);
  return { ref: url.ref ?? ref, subdir: url.subdir ?? subdir };
}

/** Where the repository's own URL ends. A password, a parameter and a path of this machine may hold `#` and `,`. */
function lengthOfUrl(text: string): number {
  const path = /^(?:git\+)?file:\/\//i.exec(text)?.[0].length;
  const login =
    /^[\w+]+:\/\/([^/:]*:(?!\d+\/).*|[^/]*)@(?=[^/]*\/)/s.exec(text) ??
    /^[\w+]+:\/\/([^/:]*:(?!\d+\/).*|[^/]*)@|^[^/@]*@/s.exec(text);
  const start = path ?? login?.[0].length ?? 0;
  const ends = [...text.slice(start).matchAll(/#|(?<!\?.*),|$/gs)].map(({ index }) => start + index);
  const existing = path === undefined ? undefined : ends.findLast((end) => existsSync(decoded(text.slice(path, end))));
  return existing ?? ends[0] ?? text.length;
}

/** Galaxy's `parse_scm` takes any fragment for a folder. One that stands alone and could be a branch is taken for that. */
function selectionOf(end: string): Selection & { readonly name?: string } {
  const [fragment = '', ref, name] = end
    .replace(/^#/, '')
    .split(',')
    .map((part) => part.trim());
  if (ref === undefined && !/^\.?\/|\/$/.test(fragment)) return { ref: fragment || undefined };
  return { ref: ref || undefined, subdir: folderOf(fragment), name };
}

function folderOf(path: string): string | undefined {
  const folder = posix.normalize(`./${path}/`).slice(0, -1);
  return folder === '.' ? undefined : folder;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
