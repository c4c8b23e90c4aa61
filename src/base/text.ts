// Bytes become text as the WHATWG Encoding Standard says: a byte-order mark names the encoding, and else it is UTF-8.
import { isUtf8 } from 'node:buffer';
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { problem, type Problem } from './diagnostics.js';
import { lineAt } from './lines.js';

/** A file's text with `\n` line ends, or the problem that kept it from being read. */
export interface Text {
  readonly text: string | undefined;
  readonly problems: readonly Problem[];
  /** What the file has that Ansible takes in YAML, but not in an `ansible.cfg`. */
  readonly oddity?: 'a byte-order mark' | 'CR line ends';
}

export function unreadable(code: string, message: string): Text {
  return { text: undefined, problems: [problem('error', code, null, message)] };
}

export function decode(bytes: Uint8Array): Text {
  const raw = legacyHookDecode(bytes);
  if (raw.includes('\0')) return unreadable('file-binary', 'This is a binary file, not text.');
  const text = raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
  if (!isUtf8(bytes)) {
    const lost = text.indexOf('\uFFFD');
    const line = lost < 0 ? null : lineAt(text, lost);
    const message = 'This file is not UTF-8. Ansible refuses it; save it as UTF-8.';
    return { text, problems: [problem('warning', 'file-encoding', line, message)] };
  }
  if (getBOMEncoding(bytes)) return { text, problems: [], oddity: 'a byte-order mark' };
  return { text, problems: [], oddity: text !== raw && !raw.includes('\n') ? 'CR line ends' : undefined };
}

/** The same for input that may be too large to hold. Its line ends stay as they are. */
export async function* decodeStream(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(getBOMEncoding(chunk) ?? undefined);
    yield decoder.decode(chunk, { stream: true });
  }
}
