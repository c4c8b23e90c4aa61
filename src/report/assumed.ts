import { builtInCatalogue } from '../catalog/built-in/read.js';
import type { Coverage } from '../coverage/types.js';
import { count } from './terminal.js';

/** How a scan can be told which collections the job has. */
export interface Exactly {
  readonly command: string;
  /** Whether the command has `IMAGE` in place of a name that only the user knows. */
  readonly needsImage: boolean;
}

const SHOWN = 6;

/** Which versions the answer rests on, those with the most tasks that matter first, and how to be exact. */
export function assumedLineOf({ collections, tasks }: Coverage, exactly: Exactly | undefined): string | null {
  const weightOf = (name: string): number =>
    tasks.filter(({ module, status }) => status !== 'exempt' && module?.startsWith(`${name}.`)).length;
  const names = collections
    .filter(({ assumed }) => assumed)
    .map(({ name, version }) => ({ text: `${name} ${version}`, weight: weightOf(name) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ text }) => text);
  if (names.length === 0) return null;
  const more = names.length > SHOWN ? ` and ${names.length - SHOWN} more, which the JSON lists` : '';
  const lead = `This assumes ${count(names.length, 'collection that is', 'collections that are')} not installed, mostly as the ansible package ${builtInCatalogue().package} has them: ${names.slice(0, SHOWN).join(', ')}${more}.`;
  if (!exactly) return lead;
  return `${lead} For the exact answer, ${exactly.needsImage ? "run this with your execution environment's name" : 'run'}: ${exactly.command}`;
}
