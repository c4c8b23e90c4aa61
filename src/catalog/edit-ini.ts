// Edits to the [defaults] of an ansible.cfg, which keep every other byte.
import { PlaygraphError } from '../base/errors.js';
import { asBoolean } from '../yaml/values.js';
import { readIni, sectionOf } from './read-ini.js';

/** Reads a file that is to be edited. */
export function readSoundIni(text: string): ReturnType<typeof readIni> {
  const ini = readIni(text);
  if (ini.fault)
    throw new PlaygraphError(
      `ansible.cfg:${ini.fault.line}: Ansible refuses this file: ${ini.fault.why}. Fix it first.`,
    );
  return ini;
}

/** The text with a setting that it lacks. */
export function withNewSetting(text: string, key: string, value: string): string {
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const [lines, header] = [text.split('\n'), readSoundIni(text).lines.get('defaults')];
  if (header === undefined) {
    const gap = text === '' ? '' : newline.repeat(text.endsWith('\n') ? 1 : 2);
    return `${text}${gap}[defaults]${newline}${key} = ${value}${newline}`;
  }
  // A line that is indented more than the one before it would continue our value.
  const indent = /^\s*/.exec(lines.slice(header + 1).find((line) => /^\s*[^\s#;]/.test(line)) ?? '')?.[0];
  const [before, after] = [lines.slice(0, header + 1).join('\n'), lines.slice(header + 1).join('\n')];
  return `${before.replace(/\r$/, '')}${newline}${indent}${key} = ${value}${newline}${after}`;
}

/** The text with a switch turned on. */
export function withSwitchOn(text: string, key: string): string {
  if (asBoolean(sectionOf(text, 'defaults').get(key)) === true) return text;
  const index = readSoundIni(text).lines.get(`defaults ${key}`);
  if (index === undefined) return withNewSetting(text, key, 'True');
  const lines = text.split('\n');
  return lines.with(index, (lines[index] ?? '').replace(/^([^=:]*[=:][ \t]*|\s*)[^\s;]*/, '$1True')).join('\n');
}
