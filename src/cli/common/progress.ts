import { plain } from '../../report/terminal.js';
import { stderr } from './streams.js';

let isShown = false;

/** One line that is written over, and only on a terminal. */
export function showProgress(message: string): void {
  if (!stderr.isTerminal) return;
  stderr.write(`\r\x1b[K${plain(message).slice(0, (process.stderr.columns || 80) - 1)}`);
  isShown = true;
}

export function clearProgress(): void {
  if (isShown) stderr.write('\r\x1b[K');
  isShown = false;
}
