import type { SourceInfo } from '../../source/open.js';

/** What a file's path is appended to for a link to its commit. Only the forges whose addresses are known have one. */
export function fileUrlOf({ location, commit, subdir }: SourceInfo): string | null {
  const [, host = '', path] =
    /^(?:git\+)?(?:\w+:\/\/)?(?:[^@/]+@)?([\w.-]+)(?::\d+)?[:/]([\w./-]+?)(?:\.git)?\/?$/.exec(location) ?? [];
  const forge = /(^|\.)(github|gitlab)\./.exec(host)?.[2];
  const folder = subdir ? `${subdir.split('/').map(encodeURIComponent).join('/')}/` : '';
  return commit && forge ? `https://${host}/${path}/${forge === 'gitlab' ? '-/' : ''}blob/${commit}/${folder}` : null;
}
