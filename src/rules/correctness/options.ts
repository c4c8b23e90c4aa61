import { memoized } from '../../base/maps.js';
import { DeclaredOptionsReader, type DeclaredOptions } from '../../catalog/modules/declared-options.js';
import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import { splitFqcn } from '../../catalog/plugins.js';
import { isFreeForm } from '../../content/module-args.js';
import { asList, Mapping, type Value } from '../../yaml/values.js';
import type { Analysis } from '../define-rule.js';
import { aliasesOf, type TaskView } from '../task-view.js';

/** One set of arguments with the options that it is checked against: a module's, or those of one of its options. */
interface Level {
  readonly prefix: string;
  readonly args: ReadonlyMap<string, Value>;
  readonly options: Specs<OptionSpec>;
  readonly lineOf: (key: string) => number;
}

/** Their docs do not list what they take: any name, or the options of the module that they hand over to. */
const TAKES_MORE = /^(set_fact|add_host|package|service|gather_facts|meta|import_playbook)$/;

const readerOf = memoized(({ project }: Analysis) => new DeclaredOptionsReader(project.workspace.files));

export function levelsOf(view: TaskView): Level[] {
  const { options } = view;
  // The loader judges the options of an include, and invalid-content mirrors that.
  if (!options || view.task.refusal || view.task.isInclude) return [];
  if (TAKES_MORE.test(view.module) || view.module.startsWith('ansible.legacy.')) return [];
  const levels: Level[] = [];
  const add = (level: Level): void => {
    levels.push(level);
    level.args.forEach((value, key) => {
      const suboptions = typeof value === 'object' ? specOf(level.options, key)?.suboptions : undefined;
      if (!suboptions || Object.keys(suboptions).length === 0) return;
      for (const args of asList(value).filter((each) => each instanceof Mapping))
        add({ prefix: `${level.prefix}${key}.`, args, options: suboptions, lineOf: (name) => args.lineOf(name) });
    });
  };
  add({ prefix: '', args: view.args, options, lineOf: (key) => view.lineOf(key) });
  return levels;
}

/** Whether the docs have `free_form` stand for options of any name, as those of `win_dsc` do. */
export function takesAnyName({ options, module }: TaskView): boolean {
  return options !== null && Object.hasOwn(options, 'free_form') && !isFreeForm(module);
}

/** What the module's code declares. It is read only to confirm a finding. Undefined for a builtin. */
export function declaredBy(
  { resolution: { path, module, reportedAs }, loads: [load] }: TaskView,
  analysis: Analysis,
): DeclaredOptions | undefined {
  if (path === null || !load) return undefined;
  const [collection, name] = reportedAs && reportedAs !== module ? splitFqcn(reportedAs) : [];
  const routed = collection && name ? load.collections.get(collection)?.plugin('action', name) : undefined;
  return readerOf(analysis).of(path, load.collections, routed);
}

/** Whether the code takes an option's value as it comes, though the docs list its keys. */
export function isUnchecked(prefix: string, declared: DeclaredOptions | undefined): boolean {
  return prefix.split('.').some((parent) => {
    const declarations = declared?.of(parent) ?? [];
    return declarations.length > 0 && !declarations.some((text) => /\boptions\b|\*\*/.test(text));
  });
}

/** Whether an action plugin does the work, and has no spec for an option that would show what it insists on. */
export function isOnlyDocumented(name: string, declared: DeclaredOptions | undefined): boolean {
  return declared?.action !== undefined && !declared.hasSpec && declared.of(name).length === 0;
}

export const ACTION_DECIDES = "It is unknown whether the module's action plugin enforces that.";

export function specOf(options: Specs<OptionSpec>, key: string): OptionSpec | undefined {
  const name = Object.hasOwn(options, key) ? key : aliasesOf(options).get(key);
  return name === undefined ? undefined : options[name];
}

/** Names the module with the version whose docs were read. */
export function versioned({ resolution: { module }, loads }: TaskView): string {
  const version = loads[0]?.collections.get(module?.split('.', 2).join('.') ?? '')?.version;
  return version ? `${module} (${version})` : (module ?? '');
}
