// Ansible reads a collection's galaxy.yml and meta/runtime.yml with libyaml's own loaders, and not with the one for playbooks.
import type { Limits } from '../base/limits.js';
import { lineAt } from '../base/lines.js';
import { jsYaml, readYamlEvents } from './events.js';
import type { Document } from './parse.js';
import { tagOf } from './tags.js';

/** Why a plain loader raises. `message` is the parser's own. */
export type LoadFault = { readonly line: number } & (
  | { readonly code: 'syntax'; readonly message: string }
  | { readonly code: 'encoding' | 'control-character' | 'anchor-twice' }
  | { readonly code: 'tag' | 'merge' | 'bare-equals' | 'no-such-date' }
);

/** Whether only a loader that gives values their types raises. `BaseLoader` takes every scalar for a text. */
export const isOfTypes = ({ code }: LoadFault): boolean => /^(tag|merge|bare-equals|no-such-date)$/.test(code);

/** `merge` and `value` are safe only on a key, and the composer refuses them elsewhere. */
export const SAFE_TAG = /^(!|!!(str|int|float|bool|null|map|seq|set|omap|pairs|binary|timestamp|merge|value))$/;
const UNPRINTABLE = /[^\t\n\r\x20-\x7e\x85\xa0-\ufffd]/;
const DATES = /\b(\d{4})-(\d\d)-(\d\d)\b/g;
/** What could be a tag, an anchor or a bare `=`. Few files have any, and the others need no second parse. */
const SUSPECT = /(^|[\s[{,])([!&]\S|=\s*($|[#,\]}]))/m;

/** The fault that stops the most loaders. A file that is too large or can't be opened has none that is known. */
export function loadFaultOf({ value, text, problems }: Document, limits: Limits): LoadFault | undefined {
  for (const { code, line, message } of problems) {
    // A file in UTF-16 has no bad line, and libyaml reads it.
    if (code === 'file-binary' || (code === 'file-encoding' && line !== null))
      return { code: 'encoding', line: line ?? 1 };
    if (code === 'yaml-syntax') return { code: 'syntax', line: line ?? 1, message };
  }
  if (value === undefined) return undefined;
  const unprintable = text.search(UNPRINTABLE);
  if (unprintable >= 0) return { code: 'control-character', line: lineAt(text, unprintable) };

  const mayHaveMore = SUSPECT.test(text) || [...text.matchAll(DATES)].some(([date]) => isNoSuchDate(date));
  const found = mayHaveMore ? faultsInEvents(text, limits) : [];
  for (const { code, line, message } of problems) {
    if (code !== 'yaml-refused' || found.some((each) => each.line === line)) continue;
    const isMerge = /<<\s*:|!!(merge|value)\b/.test(text.split('\n')[(line ?? 1) - 1] ?? '');
    found.push(isMerge ? { code: 'merge', line: line ?? 1 } : { code: 'syntax', line: line ?? 1, message });
  }
  return found.find((each) => !isOfTypes(each)) ?? found[0];
}

function faultsInEvents(original: string, limits: Limits): LoadFault[] {
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = jsYaml();
  const { events, text } = readYamlEvents(original, limits);
  const anchors = new Set<string>();
  const faults: LoadFault[] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.ALIAS) continue;
    const [anchor, tag] = [text.slice(event.anchorStart, event.anchorEnd), tagOf(event, text)];
    if (anchor && anchors.has(anchor)) faults.push({ code: 'anchor-twice', line: lineAt(text, event.anchorStart) });
    anchors.add(anchor);
    if (tag && !SAFE_TAG.test(tag)) faults.push({ code: 'tag', line: lineAt(text, event.tagStart) });
    if (tag || event.type !== EVENT_ID.SCALAR || event.style !== SCALAR_STYLE.PLAIN || event.valueStart < 0) continue;
    const written = getScalarValue(text, event);
    if (written === '=' && text[event.valueEnd] !== ':')
      faults.push({ code: 'bare-equals', line: lineAt(text, event.valueStart) });
    if (isNoSuchDate(written)) faults.push({ code: 'no-such-date', line: lineAt(text, event.valueStart) });
  }
  return faults;
}

function isNoSuchDate(text: string): boolean {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return false;
  // JavaScript takes 31 February for a day in March.
  return text.startsWith('0000') || new Date(text).toJSON()?.slice(0, 10) !== text;
}
