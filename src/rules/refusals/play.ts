import { importKeyOf } from '../../content/parse.js';
import type { Play, PlaybookImport } from '../../content/playbook.js';
import { Mapping, Sequence } from '../../yaml/values.js';
import { isText, keywordRefusals } from './keywords.js';
import type { Loading, Refusal } from './refusal.js';
import { entryRefusals } from './role.js';

export function playRefusals(loading: Loading, { data, roles }: Play): Refusal[] {
  // `user` is an old name of `remote_user` that only a play still takes.
  const refusals = keywordRefusals(loading, 'play', data, (key) => key === 'user');
  if (data.has('user') && data.has('remote_user'))
    refusals.push({ line: data.lineOf('user'), key: 'user', what: 'user together with remote_user.' });
  else if (data.get('user') instanceof Mapping || data.get('user') instanceof Sequence)
    refusals.push({ line: data.lineOf('user'), key: 'user', what: 'a list or a mapping as user, which takes text.' });
  for (const entry of roles) {
    if (entry.data.has('src') && !entry.data.has('role') && !entry.data.has('name'))
      refusals.push({ line: entry.line, key: 'src', what: "src as a role's name in a play. Use role." });
    refusals.push(...entryRefusals(loading, entry));
  }
  return refusals;
}

export function importRefusals(loading: Loading, { data }: PlaybookImport): Refusal[] {
  const key = importKeyOf(data) ?? '';
  const line = data.lineOf(key);
  if (!key.endsWith('import_playbook'))
    return [{ line, key, what: `${key} at the top level of a playbook. Use import_playbook.` }];
  if (!isText(data.get(key))) return [{ line, key, what: "an import_playbook that is not a file's name." }];
  const isImport = (other: string): boolean => /^(ansible\.(builtin|legacy)\.)?import_playbook$/.test(other);
  if (loading.release >= 19 && [...data.keys()].filter(isImport).length > 1)
    return [{ line, key, what: 'two imports in one entry.' }];
  if (loading.release < 19 && data.has('vars') && !(data.get('vars') instanceof Mapping))
    return [{ line: data.lineOf('vars'), key: 'vars', what: 'vars on import_playbook that are not a mapping.' }];
  return keywordRefusals(loading, 'import_playbook', data, isImport);
}
