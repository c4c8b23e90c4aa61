import type { Limits } from '../../base/limits.js';
import { redact } from '../../base/redact.js';
import type { Calls } from '../../calls/calls.js';
import { isTaskKeyword } from '../../content/keywords.js';
import type { Task } from '../../content/task.js';
import { entriesOf, spansOf, type Span } from '../../yaml/spans.js';

const WITHHELD = '<withheld>';

/** Stands for a line break within withheld text, so that the lines after it keep their numbers. No text file has a NUL. */
const GONE = '\n\0';

/** A vault's header and digits, also in a comment or a quoted string. */
const VAULT = /\$ANSIBLE_VAULT;[\w.;-]*(?:(?:[\s#]|\\n)+[\da-f]{2,}(?![^\s\\"']))*/g;

/** The keywords that carry what a module is given. */
const CARRIES_ARGUMENTS = /^(args|action|local_action|vars|environment|module_defaults|loop|with_.*)$/;

/** A templated `no_log` counts even where it is known to be false: its author holds the task secret. */
export function isSecret(calls: Calls, task: Task): boolean {
  return (calls.loads.get(task) ?? []).some(({ noLog }) => noLog && (noLog.value !== false || noLog.template));
}

/** Gives ranges of a file's lines, counted from 1 and inclusive, without vault text and the secret tasks' arguments. */
export function withoutSecrets(
  text: string,
  secretTasks: readonly Task[],
  limits: Limits,
): (first: number, last: number) => string {
  const spans = secretTasks.length > 0 || text.includes('!vault') ? secretScalars(text, secretTasks, limits) : [];
  let [result, done] = ['', 0];
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    result += text.slice(done, start) + hide(text.slice(start, end));
    done = end;
  }
  const lines = redact(result + text.slice(done))
    .replace(VAULT, hide)
    .split(/(?<=\n)/);
  return (first, last) =>
    lines
      .slice(first - 1, last)
      .join('')
      .replace(/\n?\0/g, '');
}

/** The space around the text stays, since it holds a block scalar's indentation and last line break. */
function hide(secret: string): string {
  const body = secret.trim();
  return body === '' ? secret : secret.replace(body, WITHHELD + GONE.repeat(body.split('\n').length - 1));
}

function secretScalars(text: string, tasks: readonly Task[], limits: Limits): Span[] {
  const spans = spansOf(text, limits);
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1), Infinity];
  const found = new Set(spans.filter(({ tag }) => tag?.startsWith('!vault')));
  for (const { line, data } of tasks) {
    // A task is the first mapping from its line on that has all its keys. Flow style can put more on that line.
    const [from, to] = [starts[line - 1] ?? 0, starts[line] ?? Infinity];
    const keys = [...data.keys()];
    const candidates = spans
      .filter(({ isMapping, start }) => isMapping && start >= from && start < (starts[data.endLine] ?? Infinity))
      .filter((span) => keys.every((key) => entriesOf(span).some(([name]) => name === key)));
    for (const span of candidates.filter(({ start }, index) => index === 0 || start < to))
      for (const [key, value] of entriesOf(span))
        if (CARRIES_ARGUMENTS.test(key) || !isTaskKeyword(key)) found.add(value);
  }
  for (const { children, isMapping } of found)
    children.forEach((child, index) => (!isMapping || index % 2 === 1) && found.add(child));
  return [...found].filter(({ start, end }) => end > start);
}
