import { escapeHtml, page } from './html/page.js';
import { escaped, table } from './markdown.js';
import { figure, plain, withoutControls } from './terminal.js';

/** A report of ranked tables, to show as a page or as Markdown. */
export interface TabledReport {
  readonly title: string;
  readonly headline: string;
  readonly lines: readonly string[];
  readonly sections: readonly TableSection[];
}

export interface TableSection {
  readonly title: string;
  /** Our own words: it is not escaped in Markdown. */
  readonly note?: string;
  /** Markup of our own, which only the page shows. */
  readonly picture?: string;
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

export function renderTablesHtml({ title, headline, lines, sections }: TabledReport): string {
  const paragraph = (text: string, style = ''): string =>
    `<p${style && ` class="${style}"`}>${escapeHtml(plain(text))}</p>`;
  const cells = (tag: string, row: readonly (string | number)[]): string =>
    `<tr>${row.map((cell) => `<${tag}>${escapeHtml(typeof cell === 'number' ? figure(cell) : plain(cell))}</${tag}>`).join('')}</tr>`;
  const body = sections
    .filter((each) => each.picture || isShown(each))
    .map(({ title: heading, note, picture = '', header = [], rows, items = [] }) => {
      const grid =
        rows &&
        `<div class="scroll" tabindex="0" role="group" aria-label="${heading}"><table><thead>${cells('th', header)}</thead><tbody>${rows.map((row) => cells('td', row)).join('\n')}</tbody></table></div>`;
      const list = items.map(
        ({ text, commands = [] }) =>
          paragraph(text) + (commands.length > 0 ? `<pre>${escapeHtml(commands.map(oneLine).join('\n'))}</pre>` : ''),
      );
      return `<section><h2>${heading}</h2>${picture}${note ? paragraph(note, 'soft') : ''}${grid ?? ''}${list.join('\n')}</section>`;
    });
  return page(
    `playgraph: ${title}`,
    `<header><h1>${headline}</h1>${lines.map((line) => paragraph(line, 'soft')).join('')}</header><main>${body.join('\n')}</main>`,
  );
}

function oneLine(command: string): string {
  return withoutControls(command).replaceAll('\n', '\\n');
}
