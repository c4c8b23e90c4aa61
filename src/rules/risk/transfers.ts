import { cachedFor } from '../../base/maps.js';
import type { CallPath } from '../../calls/call-paths.js';
import { loopKeyOf } from '../../content/module-args.js';
import { isTemplate } from '../../jinja/template.js';
import { asText } from '../../yaml/values.js';
import type { Analysis } from '../define-rule.js';
import type { TaskView } from '../task-view.js';

export const PACKAGE_MODULES = /^(package|apt|yum|dnf5?|pip|gem|npm|zypper|apk|pacman|win_package|win_chocolatey)$/;

interface Download {
  readonly url: string;
  /** Where it is stored. Empty when that is not told. */
  readonly dest: string;
}

export function downloadOf(view: TaskView): Download | undefined {
  if (view.command === undefined && !view.is(/^((win_)?(get_url|uri)|git|subversion|hg|unarchive)$/)) return undefined;
  const dest = view.text('dest');
  if (view.is(/^(win_)?get_url$/) || (view.is(/^(win_)?uri$/) && dest)) return { url: view.text('url'), dest };
  if (view.is(/^(git|subversion|hg)$/)) return { url: view.text('repo'), dest };
  if (view.is(/^unarchive$/) && view.text('src').includes('://')) return { url: view.text('src'), dest };
  const command = view.command ?? '';
  const url =
    /\b(curl|wget)\b/.test(command) && !isUpload(command)
      ? /\w+:\/\/(?:\{\{.*?\}\}|[^\s'"|;])+|\{\{.*?\}\}\S*/.exec(command)?.[0]
      : undefined;
  return url === undefined
    ? undefined
    : { url, dest: /(?:\s-\w*[oO]|--output|>)\s*(?!\w+:|-)((?:\{\{.*?\}\}|[^\s'";|])+)/.exec(command)?.[1] ?? '' };
}

export function isUpload(command: string): boolean {
  return /\bcurl\b.*\s(-T|-d|-F|--upload-file|--data\S*|--form|-X ?(POST|PUT))\s/.test(command);
}

/** One for each task, so that its scope is worked out once. */
const callPathOf = cachedFor(
  ({ content }: Analysis, { task }: TaskView): CallPath => content.callers.pathsTo(task, 1)[0] ?? [],
);

/** Text with each plain variable put in as far as one definition is known, and the rest in one spelling. */
export function expanded(text: string, view: TaskView, analysis: Analysis, depth = 0): string {
  if (!isTemplate(text) || depth > 4) return text;
  const { content } = analysis;
  const callPath = callPathOf(analysis, view);
  const loopKey = loopKeyOf(view.task);
  const loop = asText(view.task.data.get(loopKey ?? ''))?.replace(/\W/g, '') ?? view.task.line;
  return text.replace(/\{\{\s*(.*?)\s*\}\}/g, (_, expression: string) => {
    const name = expression.replace(/\s*\|\s*quote$/, '');
    // The items of two loops are the same only if the loops are.
    if (loopKey && /^item\b/.test(name)) return `{{${name}@${loop}}}`.replace(/\s/g, '');
    const [only, ...others] = /^\w+$/.test(name) ? content.flow.candidatesAt(callPath, name) : [];
    return typeof only?.value === 'string' && others.length === 0
      ? expanded(only.value, view, analysis, depth + 1)
      : `{{${name.replace(/\s/g, '')}}}`;
  });
}
