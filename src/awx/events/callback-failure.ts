// Ansible turns an exception in a callback into a warning, which is all that a job's events show of it.
import { stripVTControlCharacters } from 'node:util';
import type { JobEvent } from './event.js';

/** How 2.18 and earlier, and how later releases, begin that warning. A line break may stand at any space. */
const WARNINGS = [
  /Failure using method \(v2_playbook_on_stats\) in callback plugin \(<[\w.]*\bindirect_instance_count\.\w+ object at \w+>\):?/,
  /Callback dispatch 'v2_playbook_on_stats' failed for plugin '[\w.]*\bindirect_instance_count':?/,
];
/** The output after the recap is short, unless someone gave us another kind of file. */
const MOST_CHARACTERS = 2 ** 16;
const LONGEST_CAUSE = 300;

/** Looks in one job's events for the failure of the callback that gathers the queries. */
export class CallbackWatch {
  #output = '';

  add({ event, stdout }: JobEvent): void {
    // A task's output could quote the warning, and only Ansible's own lines count.
    if (!stdout || !/^(verbose|warning|system_warning|error|playbook_on_stats)$/.test(event)) return;
    this.#output += `\n${stripVTControlCharacters(stdout)}`;
    if (this.#output.length > 2 * MOST_CHARACTERS && this.cause === undefined)
      this.#output = this.#output.slice(-MOST_CHARACTERS);
  }

  /** What the callback raised, which may be empty. Undefined if it did not fail. */
  get cause(): string | undefined {
    for (const paragraph of this.#output.split(/\[(?:DEPRECATION )?WARNING\]:|PLAY RECAP|Callback Exception:/)) {
      const text = paragraph.replace(/\s+/g, ' ');
      const match = WARNINGS.map((warning) => warning.exec(text)).find(Boolean);
      if (match) return text.slice(match.index + match[0].length, match.index + match[0].length + LONGEST_CAUSE).trim();
    }
    return undefined;
  }
}
