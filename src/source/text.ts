import { problem, type Problem } from './diagnostics.js';

/** A file's text with `\n` line ends, or the problem that kept it from being read. */
export interface Text {
  readonly text: string | undefined;
  readonly problems: readonly Problem[];
}

export function unreadable(code: string, message: string): Text {
  return { text: undefined, problems: [problem('error', code, null, message)] };
}

export function decode(bytes: Buffer): Text {
  const text = bytes.toString('utf8');
  if (text.includes('\0')) return unreadable('file-binary', 'This is a binary file, not text.');
  if (!text.includes('\uFFFD')) return { text: normalise(text), problems: [] };
  return { text: normalise(text), problems: [problem('warning', 'file-encoding', null, 'This is not UTF-8.')] };
}

function normalise(text: string): string {
  const body = text.startsWith('\uFEFF') ? text.slice(1) : text;
  return body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body;
}
