import { join, resolve } from 'node:path';
import { unique } from '../base/maps.js';
import { readSoundIni, withNewSetting } from './edit-ini.js';
import { DEFAULT_PATHS, entriesForAwx } from './job-path.js';
import { sectionOf } from './read-ini.js';

const OURS = './collections';

const leadsToOurs = (home: string, entry: string): boolean =>
  ['collections', join('collections', 'ansible_collections')].some(
    (folder) => resolve(home, entry.replace(/^(\{\{CWD\}\}|\$PWD|\$\{PWD\})/, '.')) === join(home, folder),
  );

/** Whether AWX puts the project's `collections` folder on a job's path, by its reading of this `ansible.cfg`. */
export const isOnJobPath = (text: string, home: string): boolean =>
  entriesForAwx(text)?.some((entry) => leadsToOurs(home, entry)) ?? false;

/**
 * The text of a project's `ansible.cfg` with its `collections` folder on the path, as both Ansible and AWX read it.
 * The folder comes last, so that it hides no collection and `ansible-galaxy` installs where it did.
 */
export function withCollectionsPath(text: string, home: string): string {
  const { sections, lines: places } = readSoundIni(text);
  const [own, settings] = [sections.get('defaults'), sectionOf(text, 'defaults')];
  const given = (key: string): string[] => (settings.get(key) ?? '').split(':').filter(Boolean);
  const isOurs = (path: string): boolean => leadsToOurs(home, path);
  const present = given('collections_path');
  if (present.some(isOurs) && isOnJobPath(text, home)) return text;

  // From 2.19 the plural is not read, and the defaults apply.
  const ansibleHome = own?.get('home');
  const defaults = DEFAULT_PATHS.map((path) => (ansibleHome ? path.replace('~/.ansible', () => ansibleHome) : path));
  const earlier = present.length > 0 ? present : unique([...given('collections_paths'), ...defaults]);
  const value = [...earlier, ...(earlier.some(isOurs) ? [] : [OURS])].join(':');
  const setting = places.get('defaults collections_path');
  if (setting === undefined) return withNewSetting(text, 'collections_path', value);
  const lines = text.split('\n');
  const added = present.length > 0 ? `:${OURS}` : ` ${value}`;
  // AWX would take a comment at the end of the line for part of our entry, so it moves above the setting.
  const [, written = '', comment, end = ''] = /^(.*?)(?:[ \t]+(;[^\r]*))?([ \t\r]*)$/.exec(lines[setting] ?? '') ?? [];
  lines[setting] = written + (present.some(isOurs) ? '' : added) + end;
  const first = lines.findLastIndex((line, index) => index <= setting && /^\s*collections_path\s*[=:]/i.test(line));
  const margin = /^[ \t]*/.exec(lines[first] ?? '')?.[0];
  if (comment) lines.splice(first, 0, `${margin}${comment}${text.includes('\r\n') ? '\r' : ''}`);
  return lines.join('\n');
}
