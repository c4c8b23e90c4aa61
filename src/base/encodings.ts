import { isUtf8 } from 'node:buffer';
import { problem, type Problem } from './diagnostics.js';

/** A file's text with `\n` line ends, or the problem that kept it from being read. */
export interface Text {
  readonly text: string | undefined;
  readonly problems: readonly Problem[];
  /** What was smoothed over that YAML allows but some of Ansible's other readers do not. */
  readonly oddity?: 'a byte-order mark' | 'CR line ends';
}

export function unreadable(code: string, message: string): Text {
  return { text: undefined, problems: [problem('error', code, null, message)] };
}

/** The one place where bytes become text. */
export function decode(given: Uint8Array): Text {
  const bytes = Buffer.isBuffer(given) ? given : Buffer.from(given);
  const wide = wideEncodingOf(bytes);
  const isLegacy = !wide && !isUtf8(bytes);
  let raw: string;
  if (wide) raw = decodeWide(bytes, wide);
  else raw = isLegacy ? decodeLegacy(bytes) : bytes.toString('utf8');
  if (raw.includes('\0')) return unreadable('file-binary', 'This is a binary file, not text.');

  const body = raw.startsWith('\uFEFF') ? raw.slice(1) : raw;
  const text = body.includes('\r') ? body.replace(/\r\n?/g, '\n') : body;
  const warning = (line: number | null, why: string): Text => ({
    text,
    problems: [problem('warning', 'file-encoding', line, `${why} Ansible refuses it; save it as UTF-8.`)],
  });
  if (wide) return warning(null, `This file is ${wide}.`);
  if (isLegacy) {
    const line = text.slice(0, text.search(text.includes('\uFFFD') ? /\uFFFD/ : /\P{ASCII}/u)).split('\n').length;
    return warning(line, 'This file is not UTF-8. Its code page was guessed, so letters outside ASCII may be wrong.');
  }
  if (body !== raw) return { text, problems: [], oddity: 'a byte-order mark' };
  return { text, problems: [], oddity: text !== body && !body.includes('\n') ? 'CR line ends' : undefined };
}

/** UTF-8 with a few stray bytes, or else Windows-1252. */
function decodeLegacy(bytes: Buffer): string {
  const lossy = bytes.toString('utf8');
  const [strays = 0, letters = 0] = [/\uFFFD/g, /[^\p{ASCII}\uFFFD]/gu].map(
    (pattern) => lossy.match(pattern)?.length ?? 0,
  );
  // Without `stream`, some Node releases decode it as Latin-1. YAML allows no control character.
  return (letters > strays ? lossy : new TextDecoder('windows-1252').decode(bytes, { stream: true })).replace(
    /[\x80-\x9f]/g,
    '\uFFFD',
  );
}

type Wide = `UTF-${16 | 32}${'LE' | 'BE'}`;

/** By the byte-order mark or, without one, by where the zero bytes of the first two ASCII characters fall. */
function wideEncodingOf(bytes: Buffer): Wide | undefined {
  if (bytes[0] && bytes[1] && bytes[0] < 0xfe) return undefined;
  const start = bytes.toString('hex', 0, 8);
  if (/^(fffe0000|([0-7].000000){2})/.test(start) && !start.startsWith('00')) return 'UTF-32LE';
  if (/^(0000feff|(000000[0-7].){2})/.test(start) && !start.startsWith('00000000')) return 'UTF-32BE';
  if (/^(fffe|([0-7].00){2})/.test(start) && !start.startsWith('00')) return 'UTF-16LE';
  return /^(feff|(00[0-7].){2})/.test(start) && !start.startsWith('0000') ? 'UTF-16BE' : undefined;
}

function decodeWide(bytes: Buffer, encoding: Wide): string {
  if (encoding.startsWith('UTF-16')) return new TextDecoder(encoding).decode(bytes);
  const pointAt = (index: number): number =>
    encoding === 'UTF-32LE' ? bytes.readUInt32LE(index * 4) : bytes.readUInt32BE(index * 4);
  return Array.from({ length: bytes.length >> 2 }, (_, index) =>
    String.fromCodePoint(Math.min(pointAt(index), 0x10ffff)),
  ).join('');
}
