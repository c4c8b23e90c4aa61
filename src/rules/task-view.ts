import type { TaskLoad } from '../calls/calls.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ModuleDocs } from '../catalog/modules/docs.js';
import type { Resolution } from '../catalog/resolve-module.js';
import { flagOf } from '../content/keywords.js';
import { argumentsOf } from '../content/module-args.js';
import { isHarmless, WITHHELD } from '../content/secrets.js';
import type { Arguments, Task } from '../content/task.js';
import { asMapping, asText, asTexts } from '../yaml/values.js';

/** A task as the built-in rules need it. */
export class TaskView {
  readonly resolution: Resolution;
  /** The builtin's short name, else the module's FQCN, else the action as written. */
  readonly module: string;
  #args: Arguments | undefined;

  constructor(
    readonly task: Task,
    readonly loads: readonly TaskLoad[],
    private readonly catalog: Catalog,
    /** Whether it has or inherits `no_log`. */
    readonly isSecret: boolean,
  ) {
    const failing = loads.findIndex(({ resolution }) => resolution.failure);
    this.resolution = (loads[Math.max(failing, 0)] as TaskLoad).resolution;
    this.module = (this.resolution.module ?? task.action ?? '').replace('ansible.builtin.', '');
  }

  /** Null when they are not all known. */
  get options(): ModuleDocs['options'] {
    const { path, failure } = this.resolution;
    const { docs } = this.catalog;
    if (failure || new Set(this.loads.map(({ resolution }) => resolution.module)).size > 1) return null;
    if (path === null) return docs.builtinOptions(this.module);
    const { options, gaps } = docs.of(path, (this.loads[0] as TaskLoad).collections);
    return gaps.length > 0 ? null : options;
  }

  /** Its arguments, with each alias turned into its option. */
  get args(): Arguments {
    if (this.#args) return this.#args;
    const options = Object.entries(this.options ?? {});
    const nameOf = (key: string): string =>
      options.some(([name]) => name === key)
        ? key
        : (options.find(([, { aliases }]) => aliases?.includes(key))?.[0] ?? key);
    return (this.#args = new Map([...argumentsOf(this.task)].map(([key, value]) => [nameOf(key), value])));
  }

  is(pattern: RegExp): boolean {
    return pattern.test(this.module.slice(this.module.lastIndexOf('.') + 1));
  }

  /** The first of these arguments that is given, as text. */
  text(...keys: string[]): string {
    return asTexts(keys.map((key) => this.args.get(key)).find((value) => value !== undefined)).join(' ');
  }

  /** Text from its arguments, as a message may quote it. */
  quoted(text: string): string {
    return this.isSecret && !isHarmless(text) ? WITHHELD : text;
  }

  flag(key: string): ReturnType<typeof flagOf> {
    return flagOf(this.args.get(key));
  }

  /** The command line, for a module that runs one. */
  get command(): string | undefined {
    return this.is(/^((win_)?(command|shell)|raw|script|expect)$/)
      ? this.text('_raw_params', 'cmd', 'argv', 'command')
      : undefined;
  }

  lineOf(option: string): number {
    const { data, action, line } = this.task;
    return (
      [data.get(action ?? ''), data.get('args')]
        .map(asMapping)
        .find((each) => each?.has(option))
        ?.lineOf(option) ?? line
    );
  }

  get registered(): string | undefined {
    return asText(this.task.data.get('register'));
  }
}
