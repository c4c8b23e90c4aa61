import { memoized } from '../base/maps.js';
import { WITHHELD } from '../base/secret-names.js';
import type { TaskLoad } from '../calls/calls.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ModuleDocs, OptionSpec, Specs } from '../catalog/modules/docs.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { flagOf } from '../content/keywords.js';
import { argumentsOf } from '../content/module-args.js';
import type { NoLogLookup } from '../content/secret-values.js';
import { isHarmless } from '../content/secrets.js';
import { secretsOfTask } from '../content/task-secrets.js';
import type { Arguments, Task } from '../content/task.js';
import { asMapping, asText, asTexts } from '../yaml/values.js';

/** The option that each alias stands for. An option's own name wins, and then the first option. */
export const aliasesOf = memoized((options: Specs<OptionSpec>): ReadonlyMap<string, string> => {
  const pairs = Object.entries(options).flatMap(([name, { aliases = [] }]) =>
    aliases.map((alias) => [alias, name] as const),
  );
  return new Map(pairs.filter(([alias]) => !Object.hasOwn(options, alias)).reverse());
});

/** A task as the built-in rules need it. */
export class TaskView {
  readonly resolution: Resolution;
  /** The builtin's short name, else the module's FQCN, else the action as written. */
  readonly module: string;
  /** The last part of that. */
  readonly #name: string;
  #args: Arguments | undefined;
  #secrets: readonly string[] | undefined;
  #options: ModuleDocs['options'] | undefined;
  #command: string | null | undefined;

  constructor(
    readonly task: Task,
    readonly loads: readonly TaskLoad[],
    private readonly catalog: Catalog,
    /** Whether it has or inherits `no_log`. */
    readonly isSecret: boolean,
    private readonly lookup: NoLogLookup,
  ) {
    const failing = loads.findIndex(({ resolution }) => resolution.failure);
    this.resolution = (loads[Math.max(failing, 0)] as TaskLoad).resolution;
    this.module = (this.resolution.module ?? task.action ?? '').replace('ansible.builtin.', '');
    this.#name = this.module.slice(this.module.lastIndexOf('.') + 1);
  }

  /** Null when they are not all known. */
  get options(): ModuleDocs['options'] {
    return this.#options === undefined ? (this.#options = this.#findOptions()) : this.#options;
  }

  #findOptions(): ModuleDocs['options'] {
    const { path, failure, module } = this.resolution;
    const { docs } = this.catalog;
    if (failure || this.loads.some(({ resolution }) => resolution.module !== module)) return null;
    if (path === null) return docs.builtinOptions(this.module);
    const { options, gaps } = docs.of(path, (this.loads[0] as TaskLoad).collections);
    return gaps.length > 0 ? null : options;
  }

  /** Its arguments, with each alias turned into its option. */
  get args(): Arguments {
    if (this.#args) return this.#args;
    const [options, given] = [this.options, argumentsOf(this.task)];
    const aliases = options && aliasesOf(options);
    if (!aliases || ![...given.keys()].some((key) => aliases.has(key))) return (this.#args = given);
    return (this.#args = new Map([...given].map(([key, value]) => [aliases.get(key) ?? key, value])));
  }

  is(pattern: RegExp): boolean {
    return pattern.test(this.#name);
  }

  /** The first of these arguments that is given, as text. */
  text(...keys: string[]): string {
    for (const key of keys) {
      const value = this.args.get(key);
      if (value !== undefined) return typeof value === 'string' ? value : asTexts(value).join(' ');
    }
    return '';
  }

  /** Text from its arguments, as a message may quote it. */
  quoted(text: string): string {
    return (this.isSecret && !isHarmless(text)) || this.secrets.includes(text) ? WITHHELD : text;
  }

  /** The secrets that are written in it. */
  get secrets(): readonly string[] {
    return (this.#secrets ??= secretsOfTask(this.task, this.lookup));
  }

  flag(key: string): ReturnType<typeof flagOf> {
    return flagOf(this.args.get(key));
  }

  /** The command line, for a module that runs one. */
  get command(): string | undefined {
    if (this.#command === undefined)
      this.#command = this.is(/^((win_)?(command|shell)|raw|script|expect)$/)
        ? this.text('_raw_params', 'cmd', 'argv', 'command')
        : null;
    return this.#command ?? undefined;
  }

  lineOf(option: string): number {
    const { data, action, line } = this.task;
    const places = [data.get(action ?? ''), data.get('args')].map(asMapping);
    return places.find((each) => each?.has(option))?.lineOf(option) ?? line;
  }

  get registered(): string | undefined {
    return asText(this.task.data.get('register'));
  }
}
