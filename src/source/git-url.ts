import { PlaygraphError } from '../base/errors.js';
import { redact } from '../base/redact.js';

export interface GitUrl {
  /** What git is given. */
  readonly url: string;
  /** The URL without its secrets. */
  readonly shown: string;
  /** The repository's own name. */
  readonly name: string;
  /** Takes this URL's secrets out of any text. */
  readonly scrub: (text: string) => string;
}

export function looksLikeUrl(text: string): boolean {
  return /^([a-z][\w+.-]+(:\/\/|::)|(git\+)?[^\s/@]+@[^\s/:]+:)/i.test(text);
}

export function parseGitUrl(text: string): GitUrl {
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
  if (!isAllowed || /\p{Cc}/u.test(url)) {
    throw new PlaygraphError(`${shown} is refused as a git URL. Use https://, ssh://, user@host:path or file://.`);
  }
  const name = shown.replace(/(\/?\.git)?\/*$/, '').replace(/.*[/:]/s, '');
  return { url, shown, name: /^\w/.test(name) ? name : 'source', scrub };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
