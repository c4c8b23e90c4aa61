import { escaped, table } from './markdown.js';
import { withoutControls } from './terminal.js';

/** A report of ranked tables, to show as Markdown. */
export interface TabledReport {
  readonly headline: string;
  readonly lines: readonly string[];
  readonly sections: readonly TableSection[];
}

export interface TableSection {
  readonly title: string;
  /** Our own words: it is not escaped in Markdown. */
  readonly note?: string;
  readonly header?: readonly string[];
  readonly rows?: readonly (readonly (string | number)[])[];
  /** Sentences that a cell would cut short, each with any commands to paste. */
  readonly items?: readonly { readonly text: string; readonly commands?: readonly string[] }[];
}

const isShown = ({ rows = [], items = [] }: TableSection): boolean => rows.length + items.length > 0;
const LONGEST_SENTENCE = 1000;

export function renderTablesMarkdown({ headline, lines, sections }: TabledReport): string {
  const parts = sections.filter(isShown).flatMap(({ title, note, header = [], rows, items = [] }) => [
    `## ${title}`,
    ...(note ? [note] : []),
    ...(rows ? [table(header, rows)] : []),
    ...items.flatMap(({ text, commands = [] }) => [
      // Users' text may start the line, where more characters are markup.
      escaped(text, LONGEST_SENTENCE).replace(/^(\d*)([-+#=.)])/, '$1\\$2'),
      ...(commands.length > 0 ? [commands.map((command) => `    ${oneLine(command)}`).join('\n')] : []),
    ]),
  ]);
  return `${[`# ${headline}`, ...lines.map((line) => escaped(line, LONGEST_SENTENCE)), ...parts].join('\n\n')}\n`;
}

/** A command as it can be shown and pasted. */
export function oneLine(command: string): string {
  return withoutControls(command).replaceAll('\n', '\\n');
}
