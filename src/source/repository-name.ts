import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ARCHIVE_EXTENSION } from './archive/kind.js';
import { looksLikeUrl } from './git-url.js';

/** A repository's name: the last part of its path or URL. */
export function repoNameOf(location: string): string {
  const whole = looksLikeUrl(location) ? location : resolve(location);
  const last = whole.replace(/(\/?\.git)?[/\\]*$/, '').replace(/.*[/\\:]/s, '');
  return last.replace(ARCHIVE_EXTENSION, '') || 'source';
}

export function repoUrlOf(location: string): string {
  return looksLikeUrl(location) ? location : pathToFileURL(location).href;
}
