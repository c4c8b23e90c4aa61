// A role often writes a template to /tmp, and hands that copy to a module in a later task.
import { basename } from 'node:path';
import type { ContentLoader } from '../../content/loader.js';
import { builtinName } from '../../content/keywords.js';
import { argumentsOf, isFreeForm, loopKeyOf } from '../../content/module-args.js';
import { tasksOf } from '../../content/playbook.js';
import type { Task } from '../../content/task.js';
import type { Lookup, LookupPlugins } from '../../jinja/evaluate.js';
import { partlyFilled } from '../../jinja/fill.js';
import { loopVariableOf } from '../../variables/definitions.js';
import { asList, asText, dig, type Value } from '../../yaml/values.js';
import { loopOf } from '../templated-includes.js';

/** The file of the project that a `template` or `copy` task reads. */
export interface Original {
  readonly name: string;
  readonly folder: 'files' | 'templates';
}

const FOLDERS = new Map<string, Original['folder']>([
  ['template', 'templates'],
  ['copy', 'files'],
]);

/**
 * What the earlier tasks of a task's file leave at a path. The paths are compared as they are written, so an unknown
 * variable in both is no obstacle. An original that is no file of the project has the name `''`.
 */
export function originalsOf(
  path: string,
  task: Task,
  loader: ContentLoader,
  lookup: Lookup,
  plugins: LookupPlugins,
): Original[] {
  const file = loader.kindOf(task.path) === 'playbook' ? loader.playbook(task.path) : loader.taskFile(task.path);
  const wanted = normalised(path, lookup);
  // Two loops give their variable different values.
  if (new RegExp(`\\{\\{[^}]*\\b(item|${loopVariableOf(task).replace(/\W/g, '')})\\b`).test(wanted)) return [];
  let originals: Original[] = [];
  for (const writer of tasksOf(file).filter(({ line }) => line < task.line)) {
    const written = writtenBy(writer, wanted, lookup, plugins);
    if (written.length > 0) originals = writer.data.has('when') ? [...originals, ...written] : written;
  }
  return originals;
}

const UNKNOWN_ORIGINAL: Original = { name: '', folder: 'files' };
const LEAVES_CONTENT = /^(file|stat|slurp|fetch|wait_for)$/;

function writtenBy(writer: Task, wanted: string, lookup: Lookup, plugins: LookupPlugins): Original[] {
  const action = builtinName(writer.action ?? '');
  const args = argumentsOf(writer);
  if (isFreeForm(action)) {
    const command = asText(args.get('_raw_params') ?? args.get('cmd')) ?? '';
    return command.includes(basename(wanted)) ? [UNKNOWN_ORIGINAL] : [];
  }
  const target = asText(args.get('dest') ?? args.get('path'));
  if (target === undefined || LEAVES_CONTENT.test(action)) return [];
  const folder = args.has('remote_src') ? undefined : FOLDERS.get(action);
  const items = loopKeyOf(writer) ? (loopOf(writer, lookup, plugins)?.values.flatMap(asList) ?? [null]) : [null];
  return items.flatMap((item) => {
    const withItem: Lookup = (name) => (name === loopVariableOf(writer) && item !== null ? [item] : lookup(name));
    const [dest = '', src = ''] = [target, asText(args.get('src')) ?? ''].map((text) =>
      normalised(text, withItem, item),
    );
    if (dest !== wanted && `${dest.replace(/\/$/, '')}/${basename(src)}` !== wanted) return [];
    return folder ? { name: src, folder } : UNKNOWN_ORIGINAL;
  });
}

/** With all that is known filled in. A loop item that holds an unknown variable is put in as it is written. */
function normalised(template: string, lookup: Lookup, item?: Value): string {
  const withItem = template.replace(
    /\{\{\s*item(?:\.(\w+))?\s*\}\}/g,
    (whole, key?: string) => asText(key ? dig(item, key) : item) ?? whole,
  );
  return partlyFilled(withItem, lookup).replace(/\{\{\s*(.*?)\s*\}\}/g, '{{ $1 }}');
}
