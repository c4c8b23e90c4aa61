import type { OptionSpec, Specs } from '../../catalog/modules/docs.js';
import { asList, Mapping, type Value } from '../../yaml/values.js';
import type { TaskView } from '../task-view.js';

/** One set of arguments with the options that it is checked against: a module's, or those of one of its options. */
interface Level {
  readonly prefix: string;
  readonly args: ReadonlyMap<string, Value>;
  readonly options: Specs<OptionSpec>;
  readonly lineOf: (key: string) => number;
}

/** Their docs do not list what they take: any name, or the options of the module that they hand over to. */
const TAKES_MORE = /^(set_fact|add_host|package|service|gather_facts|include|meta)$/;

export function levelsOf(view: TaskView): Level[] {
  const { options } = view;
  if (!options || view.task.refusal || TAKES_MORE.test(view.module) || view.module.startsWith('ansible.legacy.'))
    return [];
  const below = (level: Level): Level[] =>
    [...level.args].flatMap(([key, value]) => {
      const suboptions = specOf(level.options, key)?.suboptions;
      const mappings =
        suboptions && Object.keys(suboptions).length > 0 ? asList(value).filter((item) => item instanceof Mapping) : [];
      return mappings
        .map((args): Level => ({
          prefix: `${level.prefix}${key}.`,
          args,
          options: suboptions ?? {},
          lineOf: (name) => args.lineOf(name),
        }))
        .flatMap((each) => [each, ...below(each)]);
    });
  const top = { prefix: '', args: view.args, options, lineOf: (key: string) => view.lineOf(key) };
  return [top, ...below(top)];
}

export function specOf(options: Specs<OptionSpec>, key: string): OptionSpec | undefined {
  return Object.hasOwn(options, key)
    ? options[key]
    : Object.values(options).find(({ aliases }) => aliases?.includes(key));
}

/** Names the module with the version whose docs were read. */
export function versioned({ resolution: { module }, loads }: TaskView): string {
  const version = loads[0]?.collections.get(module?.split('.', 2).join('.') ?? '')?.version;
  return version ? `${module} (${version})` : (module ?? '');
}
