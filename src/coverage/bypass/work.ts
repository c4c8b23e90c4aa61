/** What one command or request does to resources, before it is known whether its module could be counted. */
export interface Work {
  readonly tool: string;
  /** The module that does the same, if one is known. */
  readonly module: string | undefined;
  /** Whether the module would do it with `state: absent`. */
  readonly removes?: boolean;
}

/** Patterns with the module for what they match. The first that fits wins. */
export type Modules = readonly (readonly [RegExp, string])[];

export interface Tool {
  /** The subcommands that reach no resource, beside `NO_RESOURCE`. */
  readonly idle?: RegExp;
  /** The only subcommands that do. */
  readonly only?: RegExp;
  readonly modules: Modules;
}

export function moduleFor(modules: Modules, text: string): string | undefined {
  return modules.find(([pattern]) => pattern.test(text))?.[1];
}
