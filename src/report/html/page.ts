import { createHash } from 'node:crypto';
import { packageText } from '../../base/package.js';
import { REMEDIES } from '../remedies.js';
import type { Advice, PageData } from './data.js';

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

const asset = (name: string): string => packageText(`dist/report/html/${name}`);

export interface Page {
  readonly title: string;
  /** The line above the headline, which says what was read. */
  readonly subject: string;
  readonly headline: string;
  /** Markup of our own, with the id `picture`. */
  readonly picture: string;
  readonly data: Omit<PageData, 'remedies'>;
}

/** A page whose policy lets it run only its own script, and fetch nothing. Its first screen needs no script. */
export function renderPage({ title, subject, headline, picture, data }: Page): string {
  const script = asset('client.js');
  const digest = createHash('sha256').update(script).digest('base64');
  const json = JSON.stringify({ ...data, remedies: REMEDIES } satisfies PageData).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${digest}'">
<title>playgraph: ${escapeHtml(title)}</title><link rel="icon" href="data:,"><style>${['style.css', 'drawings.css', 'media.css'].map(asset).join('')}</style></head>
<body><header><p class="soft">${escapeHtml(subject)}</p><h1>${escapeHtml(headline)}</h1></header>
<noscript>${[...data.meaning, data.next].map(staticAdvice).join('')}<p class="soft">The lists need JavaScript.</p></noscript>${picture}
<script type="application/json" id="data">${json}</script><script>${script}</script></body></html>
`;
}

function staticAdvice({ text, commands = [] }: Advice): string {
  return `<p>${escapeHtml(text)}</p>${commands.length > 0 ? `<pre>${escapeHtml(commands.join('\n'))}</pre>` : ''}`;
}
