import { problem, type Problem } from '../base/diagnostics.js';
import type { Located } from './search/target.js';

export type Wanted = 'playbook' | 'role' | 'task file' | 'tasks_from file' | 'handlers_from file';

/** Why a call leads nowhere. */
export function unfollowed(wanted: Wanted, name: string, located: Located, line: number): Problem {
  if (located.templated) {
    const message = `The ${wanted} "${name}" depends on a variable, and which one it is can't be told.`;
    return problem('info', 'templated-target', line, message);
  }
  const code = wanted === 'role' ? 'missing-role' : wanted === 'playbook' ? 'missing-playbook' : 'missing-include';
  if (name === '') return problem('warning', code, line, `This names no ${wanted}.`);
  const remedy = located.missingCollection
    ? ` Install the collection ${located.missingCollection}, or give its place with --collections-path.`
    : wanted === 'role'
      ? ' Install it, or give its place with --roles-path.'
      : '';
  return problem('warning', code, line, `The ${wanted} "${name}" was not found.${remedy}`);
}
