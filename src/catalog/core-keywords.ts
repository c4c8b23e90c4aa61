import { remember } from '../base/maps.js';
import { packageText } from '../base/package.js';
import { nearestModelled, type Release } from './core-release.js';

/** What a mapping is to Ansible's loader. */
export type KeywordPlace =
  | 'play'
  | 'import_playbook'
  | 'block'
  | 'task'
  | 'handler'
  | 'include'
  | 'handler_include'
  | 'role_entry'
  | 'role_metadata'
  | 'loop_control';

/** Beside the places: the options of includes, the keywords that take only text, and the lookups for `with_`. */
type List = KeywordPlace | 'tasks_options' | 'role_options' | 'text' | 'lookups';

export type Keywords = Readonly<Record<List, ReadonlySet<string>>>;

const KEYWORDS = new Map<Release, Keywords>();

export function keywordsOf(release: Release): Keywords {
  return remember(KEYWORDS, release, () => {
    const table = JSON.parse(packageText('dist/catalog/core-keywords.json')) as Record<string, Record<List, string>>;
    const lists = Object.entries(table)
      .filter(([since]) => Number(since) <= nearestModelled(release))
      .flatMap(([, changed]) => Object.entries(changed));
    return Object.fromEntries(lists.map(([name, words]) => [name, new Set(words.split(' '))])) as unknown as Keywords;
  });
}
