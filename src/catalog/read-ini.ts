import { remember } from '../base/maps.js';

/** Where a `;` starts a comment. Ansible takes one after a value too, and Python's plain `ConfigParser` does not. */
type Comments = 'line-ends' | 'whole-lines';

/** The settings of one section. As in `configparser`, a section that exists also has those of `[DEFAULT]`. */
export function sectionOf(text: string | undefined, name: string, comments?: Comments): Map<string, string> {
  const { sections } = readIni(text ?? '', comments);
  return new Map(sections.has(name) ? [...(sections.get('DEFAULT') ?? []), ...(sections.get(name) ?? [])] : []);
}

/** The sections of an `ansible.cfg` as Python's `configparser` reads them for Ansible, with the first fault that stops it. */
export function readIni(
  text: string,
  comments: Comments = 'line-ends',
): {
  sections: Map<string, Map<string, string>>;
  /** The index of each header's line, and under `section key` that of each setting's last line. */
  lines: Map<string, number>;
  fault?: { line: number; why: string };
} {
  const lines = new Map<string, number>();
  let name = '';
  const sections = new Map<string, Map<string, string>>();
  let fault: { line: number; why: string } | undefined;
  let section: Map<string, string> | undefined;
  let open: { key: string; indent: number } | undefined;
  for (const [index, written] of text.split('\n').entries()) {
    const refuse = (why: string): unknown => (fault ??= { line: index + 1, why });
    // Only `;` starts a comment after a value.
    const line = written.replace(comments === 'line-ends' ? /^\s*#.*|(^|\s);.*/ : /^\s*[#;].*/, '').trim();
    if (line === '') continue;
    const indent = written.search(/\S/);
    const header = /^\[(.+)\]/.exec(line)?.[1];
    const [, key, value = ''] = /^(.+?)\s*[=:]\s*(.*)$/.exec(line) ?? [];
    if (section && open && indent > open.indent) section.set(open.key, `${section.get(open.key)}\n${line}`);
    else if (header !== undefined) {
      if (sections.has(header) && header !== 'DEFAULT') refuse(`the section [${header}] is there twice`);
      name = header;
      [section, open] = [remember(sections, header, () => new Map<string, string>()), undefined];
    } else if (!section) refuse('a setting stands before the first [section]');
    else if (key === undefined) refuse('this line is no setting');
    else {
      open = { key: key.toLowerCase(), indent };
      if (section.has(open.key)) refuse(`${open.key} is set twice`);
      section.set(open.key, value);
    }
    lines.set(open ? `${name} ${open.key}` : name, index);
  }
  return { sections, lines, fault };
}
