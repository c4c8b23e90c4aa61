import { compareText } from './order.js';
import { redact } from './redact.js';

export type Severity = 'error' | 'warning' | 'info';

/** Something that could not be read, found or told. It never stops a scan. */
export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly file: string;
  readonly line: number | null;
  readonly message: string;
}

/** A diagnostic whose file the reporter knows. */
export type Problem = Omit<Diagnostic, 'file'>;

export function problem(severity: Severity, code: string, line: number | null, message: string): Problem {
  return { code, severity, line, message };
}

/** Collects diagnostics, each once however often it is met. */
export class Diagnostics {
  readonly #seen = new Map<string, Diagnostic>();

  constructor(private readonly label: (path: string) => string) {}

  add(path: string, ...problems: readonly Problem[]): void {
    for (const { code, severity, line, message } of problems) {
      const file = this.label(path);
      this.#seen.set(`${file}\0${line}\0${message}`, { code, severity, file, line, message: redact(message) });
    }
  }

  sorted(): Diagnostic[] {
    return [...this.#seen.values()].sort(
      (a, b) => compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || compareText(a.message, b.message),
    );
  }
}

/** The worst first. */
export const SEVERITIES: readonly string[] = ['error', 'warning', 'info'] satisfies Severity[];
