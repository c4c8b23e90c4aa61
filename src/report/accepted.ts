// The words for the gaps that the config accepts, which every format shows.
import type { AcceptedTask } from '../coverage/fleet.js';
import type { Summary } from '../coverage/types.js';
import type { TableSection } from './tabled-report.js';
import { count, place } from './terminal.js';

export const ACCEPTED_TITLE = 'Accepted gaps';

/** What stands beside the percentage, which still counts them as gaps. */
export function acceptedLineOf({ accepted }: Summary): string | null {
  return accepted ? `The config accepts ${count(accepted, 'task as a known gap', 'tasks as known gaps')}.` : null;
}

/** The accepted gaps of a batch's sources, or of a controller's templates. */
export function acceptedSectionOf(
  sources: readonly { readonly name: string; readonly accepted?: readonly AcceptedTask[] }[],
  noun: string,
): TableSection {
  return {
    title: ACCEPTED_TITLE,
    note: 'The config accepts these tasks as known gaps. They still lower the coverage percentage.',
    header: [noun, 'Where', 'Task', 'Status', 'Accepted because'],
    rows: sources.flatMap(({ name, accepted = [] }) =>
      accepted.map((task) => [name, place(task), task.name ?? '', task.status, task.accepted]),
    ),
  };
}
