import { createHash } from 'node:crypto';
import { packageText } from '../../base/package.js';

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export const asset = (name: string): string => packageText(`dist/report/html/${name}`);

/** A page whose policy lets it run only its own script, and fetch nothing. */
export function page(title: string, body: string, script?: string): string {
  const scripts = script === undefined ? "'none'" : `'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src ${scripts}">
<title>${escapeHtml(title)}</title><link rel="icon" href="data:,"><style>${asset('style.css')}</style></head>
<body>${body}${script === undefined ? '' : `<script>${script}</script>`}</body></html>
`;
}
