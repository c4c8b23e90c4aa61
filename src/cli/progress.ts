import { plain } from '../report/terminal.js';

let isShown = false;

/** One line that is written over, and only on a terminal. */
export function showProgress(message: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\x1b[K${plain(message).slice(0, (process.stderr.columns || 80) - 1)}`);
  isShown = true;
}

export function clearProgress(): void {
  if (isShown) process.stderr.write('\r\x1b[K');
  isShown = false;
}
