import { problem, type Problem } from '../base/diagnostics.js';
import type { Located } from './search/target.js';

export type Wanted = 'playbook' | 'role' | 'task file' | 'tasks_from file' | 'handlers_from file';

const CODES: Partial<Record<Wanted, string>> = { role: 'missing-role', playbook: 'missing-playbook' };

/** Why a call leads nowhere. */
export function unfollowed(wanted: Wanted, name: string, located: Located, line: number): Problem {
  if (located.templated) {
    const message = `The ${wanted} "${name}" depends on a variable, so playgraph cannot tell which one is meant.`;
    return problem('info', 'templated-target', line, message);
  }
  const code = CODES[wanted] ?? 'missing-include';
  if (name === '') return problem('warning', code, line, `This names no ${wanted}.`);
  return problem('warning', code, line, `The ${wanted} "${name}" was not found.${remedyFor(wanted, located)}`);
}

function remedyFor(wanted: Wanted, { missingCollection }: Located): string {
  if (missingCollection)
    return ` Install the collection ${missingCollection}, or give its place with --collections-path.`;
  return wanted === 'role' ? ' Install it, or give its place with --roles-path.' : '';
}

/** Ends the message of a finding about something that Ansible looks for only when it gets there. */
export const IF_REACHED = ' This fails only in a run that gets here.';
