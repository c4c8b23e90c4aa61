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
  const lead = `${count(names.length, 'collection is', 'collections are')} not installed, so this report assumes the following, mostly from the ansible package ${builtInCatalogue().package}: ${names.slice(0, SHOWN).join(', ')}${more}.`;
  if (!exactly) return lead;
  return `${lead} For the exact answer, ${exactly.needsImage ? "run this, replacing IMAGE with your execution environment's image" : 'run'}: ${exactly.command}`;
}
